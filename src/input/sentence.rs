//! A sentence as the engine takes it: positions, and the readings that span them.

use std::ops::Range;
use std::sync::Arc;

use super::Resources;
use super::placing::Origin;
use super::text::Misspelling;
use crate::dependencies::MultiwordToken;
use crate::lexicon::Analysis;
use crate::source::{Error, Source};
use crate::syntax::code_string::CodeString;
use crate::syntax::unescape;

/// A name in a sentence's own storage.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Name {
    start: u32,
    end: u32,
}

/// Nearly every reading has this attribute, so the storage starts with it.
const LEM: &str = "lem";

impl Name {
    pub const LEM: Name = Name { start: 0, end: LEM.len() as u32 };
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ReadingKind {
    /// The input or a lexicon gives it.
    Listed,
    /// A model has guessed it from the word's ending, or has weighed it against such guesses.
    Guessed,
    /// It is that of another word, which this one may be a slip for.
    Lookalike,
}

#[derive(Clone, Debug)]
pub struct Reading {
    pub vertices: Range<u32>,
    /// A word inside a phrase, which `phrasewords off` leaves out.
    pub in_phrase: bool,
    pub code: Name,
    pub kind: ReadingKind,
    /// How much less likely it is than the word's likeliest reading. Only a weighted grammar sees these two.
    pub cost: u32,
    pub is_ruled_out: bool,
    features: Range<u32>,
    /// Where it stands in the source.
    pub origin: Range<usize>,
}

/// An attribute that the input adds to a code's structure. Deeper ones follow their parent.
#[derive(Clone, Debug)]
pub struct Feature {
    pub depth: u32,
    pub attribute: Name,
    /// `None` for nil, and for an attribute that has deeper ones.
    pub atom: Option<Name>,
}

/// The input of one parse: a row of positions, each with one or more readings.
#[derive(Clone, Debug)]
pub struct Sentence {
    pub(crate) source: Source,
    /// Its place in the input, from 1.
    pub(crate) number: u64,
    pub(crate) positions: u32,
    /// In the order that their edges enter the chart.
    pub(crate) readings: Vec<Reading>,
    features: Vec<Feature>,
    names: String,
    /// The sentence as people read it.
    pub(crate) text: String,
    pub(super) origin: Origin,
    /// A code that the table lacks is an unknown word, which gets no edge, and not an error.
    pub(crate) may_have_unknown_codes: bool,
    /// Each position is a character, which is its own code.
    pub(crate) is_characters: bool,
    /// The bytes of `text` for each position.
    pub(crate) words: Vec<Range<usize>>,
    /// The form of each position, if some share one token of `text`, as a range of CoNLL-U does. Else empty.
    pub(super) forms: Vec<String>,
    /// The positions of the words that no lexicon has.
    pub(crate) unknown_words: Vec<u32>,
    /// Those, and the ones that only an ending gives readings.
    pub(crate) unlisted_words: Vec<u32>,
    pub(crate) misspellings: Vec<Misspelling>,
    /// Those of the language whose reader made it.
    pub(crate) resources: Option<Arc<Resources>>,
}

impl Sentence {
    /// Reads one code string. Its codes are looked up when it is parsed.
    ///
    /// ```
    /// let sentence = ucp::Sentence::from_codes("((AL) #(bil NN))")?;
    /// assert_eq!(sentence.words().collect::<Vec<_>>(), ["AL", "bil"]);
    /// # Ok::<(), ucp::Error>(())
    /// ```
    pub fn from_codes(codes: &str) -> Result<Sentence, Error> {
        Sentence::from_code_source(Source::from_text("<sentence>", codes))
    }

    /// A position for each character of `text`, for a grammar with dictionaries.
    ///
    /// ```
    /// let rules = r#"defrule start.rule { stems }  defentry stems "bil" { store('noun) }"#;
    /// let grammar = ucp::Grammar::from_strings(rules, "")?;
    /// let sentence = ucp::Sentence::from_characters("bil");
    /// assert_eq!(ucp::Parser::new(&grammar).parse(&sentence)?.parses().len(), 1);
    /// # Ok::<(), ucp::Error>(())
    /// ```
    pub fn from_characters(text: &str) -> Sentence {
        Sentence::from_character_source(Source::from_text("<sentence>", text))
    }

    /// Any run of blanks between two words is one space. Soft hyphens and zero-width spaces are left out.
    pub(crate) fn from_character_source(source: Source) -> Sentence {
        let mut sentence = Sentence { is_characters: true, ..Sentence::new(source.clone()) };
        let is_shown = |&(_, character): &(usize, char)| !matches!(character, '\u{ad}' | '\u{200b}');
        for (at, character) in source.text.trim_end().char_indices().filter(is_shown) {
            if character.is_whitespace() && (sentence.text.is_empty() || sentence.text.ends_with(' ')) {
                continue;
            }
            let mut buffer = [0; 4];
            let code = if character.is_whitespace() { " " } else { character.encode_utf8(&mut buffer) };
            let (start, vertex) = (sentence.text.len(), sentence.positions);
            sentence.add_reading(vertex..vertex + 1, false, code, at..at + character.len_utf8());
            sentence.text.push_str(code);
            sentence.words.push(start..sentence.text.len());
            sentence.positions += 1;
        }
        sentence
    }

    /// A label for each position: its word, else its first lemma, else its first code.
    pub fn words(&self) -> impl ExactSizeIterator<Item = &str> {
        self.words.iter().map(|range| &self.text[range.clone()])
    }

    pub(crate) fn new(source: Source) -> Sentence {
        let mut names = String::with_capacity(source.text.len() + 64);
        names.push_str(LEM);
        Sentence {
            names,
            source,
            number: 1,
            positions: 0,
            readings: Vec::with_capacity(32),
            features: Vec::with_capacity(32),
            text: String::new(),
            origin: Origin::Readings,
            forms: Vec::new(),
            unknown_words: Vec::new(),
            unlisted_words: Vec::new(),
            misspellings: Vec::new(),
            resources: None,
            is_characters: false,
            may_have_unknown_codes: false,
            words: Vec::with_capacity(32),
        }
    }

    pub(crate) fn numbered(self, number: u64) -> Sentence {
        Sentence { number, ..self }
    }

    pub(crate) fn from_code_source(source: Source) -> Result<Sentence, Error> {
        let parsed = CodeString::parse(&source)?;
        let mut sentence = Sentence { positions: parsed.positions, ..Sentence::new(source) };
        // The names stay where they are in one copy of the text, unless they have something to unescape.
        let text = std::mem::take(&mut sentence.source.text);
        let (copy, has_escapes) = (sentence.keep(&text), text.contains('\\'));
        let name = |sentence: &mut Sentence, range: &Range<usize>| match has_escapes {
            true => sentence.keep_unescaped(&text[range.clone()]),
            false => Name { start: copy.start + range.start as u32, end: copy.start + range.end as u32 },
        };
        let atom = |sentence: &mut Sentence, range: &Range<usize>| {
            (&text.as_bytes()[range.clone()] != b"nil").then(|| name(sentence, range))
        };
        for reading in &parsed.readings {
            let code = name(&mut sentence, &reading.code);
            sentence.push_reading(reading.vertices.clone(), reading.in_phrase, code, reading.code.clone());
            if let Some(lemma) = &reading.lemma {
                let atom = atom(&mut sentence, lemma);
                sentence.push_feature(Feature { depth: 0, attribute: Name::LEM, atom });
            }
            for pair in &parsed.pairs[reading.pairs.clone()] {
                let attribute = name(&mut sentence, &pair.attribute);
                let atom = pair.atom.as_ref().and_then(|range| atom(&mut sentence, range));
                sentence.push_feature(Feature { depth: pair.depth, attribute, atom });
            }
        }
        sentence.text.reserve(text.len());
        sentence.source.text = text;
        sentence.label_positions();
        Ok(sentence)
    }

    pub(crate) fn add_reading(&mut self, vertices: Range<u32>, in_phrase: bool, code: &str, origin: Range<usize>) {
        let code = self.keep(code);
        self.push_reading(vertices, in_phrase, code, origin);
    }

    #[inline]
    fn push_reading(&mut self, vertices: Range<u32>, in_phrase: bool, code: Name, origin: Range<usize>) {
        let first = self.features.len() as u32;
        self.readings.push(Reading {
            vertices,
            in_phrase,
            code,
            kind: ReadingKind::Listed,
            cost: 0,
            is_ruled_out: false,
            features: first..first,
            origin,
        });
    }

    /// Adds one of its earlier readings again, so that more features can follow.
    pub(super) fn add_copy(&mut self, reading: &Reading) {
        let first = self.features.len() as u32;
        self.features.extend_from_within(reading.features.start as usize..reading.features.end as usize);
        self.readings.push(Reading { features: first..self.features.len() as u32, ..reading.clone() });
    }

    /// Each of `marks` becomes an attribute with the value `+`.
    pub(crate) fn add_analyses(
        &mut self,
        vertices: Range<u32>,
        in_phrase: bool,
        analyses: &[Analysis<'_>],
        origin: Range<usize>,
        marks: &[&str],
    ) {
        for analysis in analyses {
            self.add_reading(vertices.clone(), in_phrase, analysis.code, origin.clone());
            let lemma = self.keep(&analysis.lemma);
            self.push_feature(Feature { depth: 0, attribute: Name::LEM, atom: Some(lemma) });
            analysis.features().for_each(|(attribute, atom)| self.add_feature(0, attribute, Some(atom)));
            marks.iter().for_each(|mark| self.add_feature(0, mark, Some("+")));
        }
    }

    /// The atom of `lem`, or the first one below it.
    #[inline]
    pub(crate) fn lemma(&self, reading: &Reading) -> Option<&str> {
        let is_lemma = |feature: &Feature| feature.attribute == Name::LEM || self.name(feature.attribute) == LEM;
        let mut from_lemma = self.features(reading).iter().skip_while(|feature| !is_lemma(feature));
        from_lemma.find_map(|feature| feature.atom).map(|atom| self.name(atom))
    }

    /// Adds to the latest reading.
    pub(crate) fn add_feature(&mut self, depth: u32, attribute: &str, atom: Option<&str>) {
        let feature = Feature { depth, attribute: self.keep(attribute), atom: atom.map(|atom| self.keep(atom)) };
        self.push_feature(feature);
    }

    #[inline]
    fn push_feature(&mut self, feature: Feature) {
        self.features.push(feature);
        if let Some(reading) = self.readings.last_mut() {
            reading.features.end += 1;
        }
    }

    #[cold]
    fn keep_unescaped(&mut self, name: &str) -> Name {
        self.keep(&unescape(name))
    }

    fn keep(&mut self, name: &str) -> Name {
        let start = self.names.len() as u32;
        self.names.push_str(name);
        Name { start, end: self.names.len() as u32 }
    }

    #[inline]
    pub(crate) fn name(&self, name: Name) -> &str {
        &self.names[name.start as usize..name.end as usize]
    }

    pub(crate) fn features(&self, reading: &Reading) -> &[Feature] {
        &self.features[reading.features.start as usize..reading.features.end as usize]
    }

    /// The words between two vertices.
    pub(crate) fn excerpt(&self, vertices: Range<u32>) -> &str {
        &self.text[self.bytes(vertices)]
    }

    /// The word at a position, even if it is only a part of a token.
    pub(crate) fn form(&self, position: u32) -> &str {
        self.forms.get(position as usize).map_or_else(|| self.excerpt(position..position + 1), String::as_str)
    }

    pub(crate) fn multiword_tokens(&self) -> Vec<MultiwordToken> {
        let (mut tokens, mut start) = (Vec::new(), 0);
        for shared in self.words[..self.forms.len()].chunk_by(|one, other| one == other) {
            let stop = start + shared.len();
            if shared.len() > 1 {
                tokens.push(MultiwordToken { start, stop, form: self.text[shared[0].clone()].to_owned() });
            }
            start = stop;
        }
        tokens
    }

    /// The vertices, moved outwards to where no token is cut.
    pub(crate) fn whole_tokens(&self, mut vertices: Range<u32>) -> Range<u32> {
        let is_inside_token = |vertex: u32| {
            let (before, after) = (vertex.wrapping_sub(1) as usize, vertex as usize);
            after < self.forms.len() && self.words.get(before) == self.words.get(after)
        };
        while is_inside_token(vertices.start) {
            vertices.start -= 1;
        }
        while is_inside_token(vertices.end) {
            vertices.end += 1;
        }
        vertices
    }

    /// The bytes of `text` between two vertices, which are moved inside the sentence if need be.
    pub(crate) fn bytes(&self, vertices: Range<u32>) -> Range<usize> {
        let start = self.words.get(vertices.start as usize).map_or(self.text.len(), |word| word.start);
        let last = (vertices.end as usize).min(self.words.len()).checked_sub(1);
        start..last.map_or(start, |last| self.words[last].end.max(start))
    }

    /// Code strings have no words, so lemmas or codes stand in for them.
    fn label_positions(&mut self) {
        let mut text = std::mem::take(&mut self.text);
        let mut words = std::mem::take(&mut self.words);
        for reading in &self.readings {
            if reading.vertices == (words.len() as u32..words.len() as u32 + 1) {
                let label = self.lemma(reading).unwrap_or(self.name(reading.code));
                if !words.is_empty() {
                    text.push(' ');
                }
                words.push(text.len()..text.len() + label.len());
                text.push_str(label);
            }
        }
        (self.text, self.words) = (text, words);
    }
}
