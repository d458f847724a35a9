//! One way in for every kind of input. Cutting a file into units is cheap and done in order;
//! making a sentence of a unit is the rest of the work.

use std::io::Read;
use std::ops::Range;

use super::lexicon::Lexicon;
use super::tags::TagMap;
use super::text::{TextSplitter, cut_line};
use super::{Sentence, Splitter, apertium, conllu};
use crate::source::{Diagnostic, Error, Lines, Source, TextReader};

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum InputFormat {
    /// Code strings
    Codes,
    /// Running text, looked up in the lexicon
    Text,
    /// CoNLL-U
    Conllu,
    /// An Apertium stream
    Apertium,
    /// A sentence on each line, whose words are their own codes
    Words,
    /// A word and its vector-symbol labels on each line
    Labels,
    /// A sentence on each line, with an edge for each character
    Characters,
}

/// The text of one sentence, or with `--lines` of one line.
pub struct Unit {
    pub format: InputFormat,
    pub source: Source,
}

#[derive(Default)]
pub struct Reader {
    /// `None` tells it from each file.
    pub format: Option<InputFormat>,
    pub by_lines: bool,
    pub lexicon: Lexicon,
    pub conllu_tags: Option<TagMap>,
    pub apertium_tags: Option<TagMap>,
}

pub type Units<'a> = Box<dyn Iterator<Item = Result<Unit, Error>> + Send + 'a>;

impl Reader {
    pub fn units<'a, R: Read + Send + 'a>(&'a self, name: &str, mut input: TextReader<R>) -> Units<'a> {
        let format = self.format.unwrap_or_else(|| self.guess_format(name, &mut input));
        let with_format = move |source: Result<Source, Error>| source.map(|source| Unit { format, source });
        match format {
            InputFormat::Conllu | InputFormat::Labels => Box::new(Lines::new(name, input).blocks().map(with_format)),
            _ if self.by_lines => {
                Box::new(Lines::new(name, input).map(move |line| with_format(line.map_err(Error::from))))
            }
            InputFormat::Words | InputFormat::Characters => {
                let filled =
                    Lines::new(name, input).filter(|line| !line.as_ref().is_ok_and(|line| line.text.trim().is_empty()));
                Box::new(filled.map(move |line| with_format(line.map_err(Error::from))))
            }
            InputFormat::Codes => Box::new(Splitter::new(name, input).map(with_format)),
            InputFormat::Text => Box::new(TextSplitter::new(Lines::new(name, input), &self.lexicon).map(with_format)),
            InputFormat::Apertium => Box::new(apertium::sentences(Lines::new(name, input)).map(with_format)),
        }
    }

    /// Only formats that there is a lexicon or a tag mapping for are guessed.
    fn guess_format<R: Read>(&self, name: &str, input: &mut TextReader<R>) -> InputFormat {
        if self.lexicon.is_empty() && self.conllu_tags.is_none() {
            return InputFormat::Codes;
        }
        let start = input.peek();
        let signs: String = start.chars().filter(|c| !c.is_whitespace()).take(3).collect();
        if self.conllu_tags.is_some() && (name.ends_with(".conllu") || conllu::looks_like(start)) {
            InputFormat::Conllu
        } else if self.apertium_tags.is_some() && apertium::looks_like(start) {
            InputFormat::Apertium
        } else if self.lexicon.is_empty()
            || name.ends_with(".input")
            || (!self.by_lines && (signs.starts_with("((") || signs == "(#("))
        {
            InputFormat::Codes
        } else {
            InputFormat::Text
        }
    }

    pub fn sentence(&self, Unit { format, source }: Unit) -> Result<Sentence, Error> {
        fn required(tags: &Option<TagMap>) -> Result<&TagMap, Diagnostic> {
            tags.as_ref()
                .ok_or_else(|| Diagnostic::error("this grammar has no tag mapping").hint("name one with `--tags FILE`"))
        }
        match format {
            InputFormat::Codes => Sentence::from_code_source(source),
            InputFormat::Words => Ok(Sentence::from_words(source)),
            InputFormat::Characters => Ok(Sentence::from_character_source(source)),
            InputFormat::Labels => Ok(Sentence::from_labels(source)?),
            InputFormat::Text if self.lexicon.is_empty() => {
                Err(Diagnostic::error("this grammar has no lexicon to read text with")
                    .hint("name one with `--lexicon FILE`")
                    .into())
            }
            InputFormat::Text => Ok(Sentence::from_text_source(source, &self.lexicon)),
            InputFormat::Conllu => conllu::sentence(source, required(&self.conllu_tags)?, &self.lexicon),
            InputFormat::Apertium => apertium::sentence(source, required(&self.apertium_tags)?, &self.lexicon),
        }
    }

    /// The sentences of a whole line of text; `None` for any other unit, which is one sentence.
    pub fn sentences_in(&self, unit: &Unit) -> Option<Vec<Range<usize>>> {
        let is_line = self.by_lines && unit.format == InputFormat::Text;
        is_line.then(|| cut_line(&unit.source.text, &self.lexicon, 0).into_iter().map(|(range, _)| range).collect())
    }
}
