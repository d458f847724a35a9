//! The names that babel and polyglossia give to languages.

/// Each tag, with its names.
const LANGUAGES: &[(&str, &str)] = &[
    ("ar", "arabic Arabic"),
    ("cs", "czech"),
    ("da", "danish"),
    ("de", "german ngerman germanb austrian naustrian swissgerman"),
    ("el", "greek polutonikogreek"),
    ("en", "english american british USenglish UKenglish australian canadian"),
    ("es", "spanish"),
    ("et", "estonian"),
    ("fi", "finnish"),
    ("fr", "french francais frenchb"),
    ("he", "hebrew"),
    ("hu", "hungarian magyar"),
    ("is", "icelandic"),
    ("it", "italian"),
    ("ja", "japanese"),
    ("la", "latin"),
    ("nb", "norsk norwegian"),
    ("nl", "dutch"),
    ("nn", "nynorsk"),
    ("pl", "polish"),
    ("pt", "portuguese portuges brazilian brazil"),
    ("ru", "russian"),
    ("se", "samin sami"),
    ("sv", "swedish"),
    ("tr", "turkish"),
    ("uk", "ukrainian"),
    ("zh", "chinese"),
];

pub fn tag(name: &str) -> Option<&'static str> {
    LANGUAGES.iter().find(|(_, names)| names.split(' ').any(|known| known == name)).map(|(tag, _)| *tag)
}
