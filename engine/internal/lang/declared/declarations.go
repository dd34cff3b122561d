package declared

// Shipped lists the languages, beside English and German, whose models are embedded.
var Shipped = []Declaration{
	{Code: "es", Aliases: "spa", Name: "Spanish", Hiatus: "aeoáéíóú"},
	{Code: "fr", Aliases: "fra fre", Name: "French", SilentEndings: "e es"},
	{Code: "pt", Aliases: "por", Name: "Portuguese", Hiatus: "aeoáéíóúâêô"},
	{Code: "it", Aliases: "ita", Name: "Italian", Hiatus: "aeoàèéìòù"},
	{Code: "nl", Aliases: "nld dut", Name: "Dutch"},
	{Code: "pl", Aliases: "pol", Name: "Polish", DottedOrdinals: true, WordLength: 1.2},
	{Code: "ru", Aliases: "rus", Name: "Russian", WordLength: 1.2},
	{Code: "uk", Aliases: "ukr", Name: "Ukrainian", WordLength: 1.2},
	{Code: "cs", Aliases: "ces cze", Name: "Czech", DottedOrdinals: true, WordLength: 1.2},
	{Code: "sv", Aliases: "swe", Name: "Swedish", Hiatus: "aeiouyåäö"},
	{Code: "tr", Aliases: "tur", Name: "Turkish", Hiatus: "aeıioöuü", DottedOrdinals: true, WordLength: 1.3},
	{Code: "id", Aliases: "ind in", Name: "Indonesian", Hiatus: "aeo"},
	{Code: "hi", Aliases: "hin", Name: "Hindi"},
	{Code: "ar", Aliases: "ara arb", Name: "Arabic", WordLength: 1.2},
	{Code: "ko", Aliases: "kor", Name: "Korean", WordLength: 1.4},
	{Code: "ja", Aliases: "jpn", Name: "Japanese", Unspaced: true, HanSyllables: 2},
	{Code: "zh", Aliases: "zho chi cmn", Name: "Chinese", Unspaced: true},
}
