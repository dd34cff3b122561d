package evaluate

import (
	"cmp"
	"fmt"
	"os"
	"regexp"

	"github.com/spf13/pflag"

	"github.com/caesura-tts/caesura/cmd/caesura/internal/backend"
	"github.com/caesura-tts/caesura/cmd/caesura/internal/configflags"
	"github.com/caesura-tts/caesura/engine"
	"github.com/caesura-tts/caesura/engine/evaluate"
)

// comparison is a corpus or a treebank, and the models to measure on it.
type comparison[Data any] struct {
	path     string
	data     Data
	language string
	models   []evaluate.Model
}

// modelFlags say which models to measure, at which settings.
type modelFlags struct {
	settings   configflags.Flags
	models     []string
	all        bool
	rates      []float64
	thresholds []int
}

func (f *modelFlags) register(flags *pflag.FlagSet) {
	f.settings.Register(flags, "measure live chunks, feeding each sentence a word at a time")
	flags.StringArrayVar(&f.models, "model", []string{engine.DefaultModel}, "measure the model `NAME|FILE` (repeatable)")
	flags.BoolVar(&f.settings.Config.Accents, "accents", false, "measure accents, on a corpus with the column prominence_class")
	flags.BoolVar(&f.all, "all", false, "measure every embedded model")
	flags.Float64SliceVar(&f.rates, "rate", nil, "measure at each speaking rate in `R,R...`")
	flags.IntSliceVar(&f.thresholds, "syllable-threshold", nil, "measure atterer-klein at each threshold in `N,N...`")
}

// readComparisons reads every file and model first, so that a slip shows at once.
func readComparisons[Data any](f *modelFlags, arguments []string, open func(language, path string) (Data, error)) ([]comparison[Data], error) {
	config, err := f.settings.Resolve()
	if err = cmp.Or(err, configflags.CheckRates(f.rates...)); err != nil {
		return nil, err
	}
	comparisons := make([]comparison[Data], len(arguments))
	for i, argument := range arguments {
		language, path := splitLanguage(argument)
		config.Language = cmp.Or(language, f.settings.Config.Language)
		c := &comparisons[i]
		if c.models, err = f.openModels(&config); err != nil {
			return nil, cmp.Or(configflags.BlameFlag(err), err)
		}
		c.language, c.path = config.Language, path
		if c.data, err = open(c.language, path); err != nil {
			return nil, err
		}
	}
	return comparisons, nil
}

var languagePrefix = regexp.MustCompile(`^([a-z]{2}):(.+)$`)

func splitLanguage(argument string) (language, path string) {
	match := languagePrefix.FindStringSubmatch(argument)
	if _, err := os.Stat(argument); err == nil || match == nil {
		return "", argument
	}
	return match[1], match[2]
}

// openModels sets the configuration's language, if it has none, from the first model.
func (f *modelFlags) openModels(config *engine.Config) ([]evaluate.Model, error) {
	names := f.models
	if f.all {
		var err error
		if names, err = phrasingModels(config.Language); err != nil {
			return nil, err
		}
	}
	var models []evaluate.Model
	for _, name := range names {
		e, info, err := backend.OpenModel(name)
		if err != nil {
			return nil, err
		}
		config.Model, config.Language = info.Name, cmp.Or(config.Language, info.Language)
		for _, v := range f.variants(name, *config) {
			phraser, err := e.Phraser(v.config)
			if err != nil {
				return nil, err
			}
			models = append(models, evaluate.Model{Name: v.name, Phraser: phraser})
		}
	}
	return models, nil
}

func phrasingModels(language string) ([]string, error) {
	e, err := engine.New()
	if err != nil {
		return nil, err
	}
	baseline, err := e.Phraser(engine.Config{Language: language, Model: "punctuation"})
	if err != nil {
		return nil, err
	}
	var names []string
	for _, m := range e.Models() {
		if m.Task == engine.PhrasingTask && m.Language == baseline.Model().Language {
			names = append(names, m.Name)
		}
	}
	return names, nil
}

type variant struct {
	name   string
	config engine.Config
}

// variants is the model at each rate and threshold asked for.
func (f *modelFlags) variants(name string, config engine.Config) []variant {
	var variants []variant
	for _, config.Rate = range orUnset(f.rates) {
		for _, config.SyllableThreshold = range orUnset(f.thresholds) {
			v := variant{name, config}
			if config.Rate != 0 {
				v.name += fmt.Sprintf(", rate %g", config.Rate)
			}
			if config.SyllableThreshold != 0 {
				v.name += fmt.Sprintf(", threshold %d", config.SyllableThreshold)
			}
			variants = append(variants, v)
		}
	}
	return variants
}

func orUnset[T int | float64](values []T) []T {
	if len(values) == 0 {
		return []T{0}
	}
	return values
}
