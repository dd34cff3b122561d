package train

import (
	"github.com/caesura-tts/caesura/engine/internal/lang/cuttertrain"
	"github.com/caesura-tts/caesura/engine/internal/lang/identifytrain"
	"github.com/caesura-tts/caesura/engine/internal/lang/pronouncetrain"
	"github.com/caesura-tts/caesura/engine/internal/model/learning"
	"github.com/caesura-tts/caesura/engine/internal/model/method"
	"github.com/caesura-tts/caesura/engine/internal/model/registry"
	"github.com/caesura-tts/caesura/engine/internal/phrase/neuraltrain"
	"github.com/caesura-tts/caesura/engine/internal/phrase/ostendorfveilleuxtrain"
	"github.com/caesura-tts/caesura/engine/internal/phrase/wanghirschbergtrain"
	"github.com/caesura-tts/caesura/engine/internal/phrase/yoontrain"
	"github.com/caesura-tts/caesura/engine/internal/score/commastrain"
	"github.com/caesura-tts/caesura/engine/internal/score/loglineartrain"
	"github.com/caesura-tts/caesura/engine/internal/score/veilleuxostendorftrain"
	"github.com/caesura-tts/caesura/engine/internal/syntax/parsertrain"
	"github.com/caesura-tts/caesura/engine/internal/syntax/taggertrain"
	"github.com/caesura-tts/caesura/engine/internal/text/segmenttrain"
)

// trainers lists the methods that learn, in the order that users see them.
var trainers = []*learning.Trainer{
	neuraltrain.Trainer,
	ostendorfveilleuxtrain.Trainer,
	wanghirschbergtrain.Trainer,
	yoontrain.Trainer,
	loglineartrain.Trainer,
	ostendorfveilleuxtrain.ScorerTrainer,
	veilleuxostendorftrain.Trainer,
	commastrain.Trainer,
	taggertrain.Trainer,
	parsertrain.Trainer,
	pronouncetrain.Trainer,
	segmenttrain.Trainer,
	cuttertrain.Trainer,
	identifytrain.Trainer,
}

func findTrainer(id string) *learning.Trainer {
	for _, t := range trainers {
		if t.ID == id {
			return t
		}
	}
	return nil
}

// knownMethod also finds the methods of rules alone.
func knownMethod(id string) *method.Method {
	if t := findTrainer(id); t != nil {
		return t.Method
	}
	return registry.Find(id)
}
