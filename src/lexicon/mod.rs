//! From words to codes. All that is particular to a language is data in the lexicon.

mod analyse;
pub mod apertium;
mod automaton;
mod builder;
mod case;
mod compiled;
mod features;
mod heading;
mod hunspell;
mod listed;
mod rows;
mod rules;
mod spelling;
mod table;
mod tags;
mod word_list;

pub use builder::{KnownReading, LexiconBuilder};
pub use case::{lower_case, with_capital, with_capital_of, with_small_initial};
pub use hunspell::{CodeParts, Hunspell, draft_classes};
use rules::Rules;
pub use spelling::{Correction, Cost, OwnWords, SpellingSettings, Verdict};
pub use tags::TagMap;
pub use word_list::WordList;

use crate::source::Source;

/// The code of a form that only begins compounds.
pub const FIRST_PART: &str = "+";
/// The attribute of a word that makes a listed compound with the one before it.
pub const JOINS: &str = "joins";
/// Marks a form to which later word lists add nothing.
const CLOSED: &str = "=";
/// Marks the first words of a longer entry.
const CONTINUES: &str = ">";
/// These stand in place of a code, and are no analysis.
const MARKS: [&str; 3] = [CLOSED, CONTINUES, FIRST_PART];

/// One reading of a word.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Analysis<'a> {
    /// What rules find in `<* lem>`.
    pub lemma: String,
    /// A code of the grammar's table.
    pub code: &'a str,
    /// As they are stored.
    features: &'a str,
}

impl<'a> Analysis<'a> {
    pub(crate) fn new(lemma: String, code: &'a str) -> Analysis<'a> {
        Analysis { lemma, code, features: "" }
    }

    #[inline]
    fn stored(lemma: String, code_with_features: &'a str) -> Analysis<'a> {
        let (code, features) = features::split(code_with_features);
        Analysis { lemma, code, features }
    }

    /// The attributes and values that its row adds to those of its code.
    pub fn features(&self) -> impl Iterator<Item = (&'a str, &'a str)> + use<'a> {
        (!self.features.is_empty()).then(|| features::pairs(self.features)).into_iter().flatten()
    }

    /// The same reading of a longer word.
    fn with_lemma(&self, lemma: String) -> Analysis<'a> {
        Analysis { lemma, ..*self }
    }
}

/// What the word lists say about one form.
#[derive(Default)]
pub struct Entry<'a> {
    pub analyses: Vec<Analysis<'a>>,
    pub is_closed: bool,
    pub continues: bool,
    pub begins_compounds: bool,
    /// It has only the code of `%guess unknown`, and perhaps that of a name.
    pub is_unknown: bool,
    /// It is neither listed nor a compound of listed words, and has no capital that would make it a name.
    pub is_unlisted: bool,
}

/// One form of a lemma.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Inflection {
    /// The word as it is written.
    pub form: String,
    /// A code of the grammar's table.
    pub code: String,
}

/// The words of a [`Language`](crate::Language), with its rules for compounds and unknown words.
#[derive(Default)]
pub struct Lexicon {
    /// The most trusted first.
    lists: Vec<WordList>,
    rules: Rules,
    /// Nouns have capitals, as in German, so a capital is no sign of a name.
    capitalises_nouns: bool,
    /// `None` unless a list has a dictionary.
    speller: Option<spelling::Speller>,
}

impl Lexicon {
    pub(crate) fn new(lists: Vec<WordList>, capitalises_nouns: bool) -> Lexicon {
        let mut rules = Rules::default();
        lists.iter().flat_map(WordList::directives).for_each(|directive| drop(rules.add(directive)));
        Lexicon { lists, rules, capitalises_nouns, speller: None }
    }

    /// The readings that a word gets inside a sentence: listed, derived, as a compound, or guessed.
    ///
    /// ```
    /// let language = ucp::Language::swedish()?;
    /// let readings = language.lexicon().readings("bilnyckeln");
    /// assert_eq!((&*readings[0].lemma, readings[0].code), ("bilnyckel", "NUSD"));
    /// # Ok::<(), ucp::Error>(())
    /// ```
    pub fn readings(&self, word: &str) -> Vec<Analysis<'_>> {
        self.analyse(&Source::from_text("", word).text, false).analyses
    }

    pub(crate) fn capitalises_nouns(&self) -> bool {
        self.capitalises_nouns
    }

    pub(crate) fn list_count(&self) -> usize {
        self.lists.len()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.lists.is_empty()
    }

    /// The entry of exactly this form.
    pub(crate) fn look_up(&self, form: &str) -> Entry<'_> {
        let mut entry = Entry::default();
        let mut lists = self.lists.iter();
        for list in lists.by_ref() {
            for (lemma, code) in list.analyses(form) {
                match code {
                    CLOSED => entry.is_closed = true,
                    CONTINUES => entry.continues = true,
                    FIRST_PART => entry.begins_compounds = true,
                    stored => entry.add(Analysis::stored(lemma.of(form), stored)),
                }
            }
            if entry.is_closed {
                break;
            }
        }
        // A closed word gets no more readings, but it does get their features.
        for list in lists.filter(|list| list.has_features()) {
            let analyses =
                list.analyses(form).map(|(lemma, stored)| Analysis::stored(lemma.of(form), stored)).collect();
            entry.analyses = Entry { analyses, ..Entry::default() }.with_features(&entry.analyses);
        }
        entry
    }

    /// Whether a table has the form. A compiled list may be the one that is being made anew.
    fn is_in_tables(&self, form: &str) -> bool {
        let is_analysis = |code: &str| !MARKS.contains(&code);
        self.lists.iter().any(|list| !list.is_compiled() && list.analyses(form).any(|(_, code)| is_analysis(code)))
    }

    /// The attributes that `%mark` puts on a word with these analyses.
    pub(crate) fn marks(&self, analyses: &[Analysis<'_>]) -> Vec<&str> {
        if analyses.len() < 2 {
            return Vec::new();
        }
        let applies = |codes: &[String]| analyses.iter().any(|analysis| codes.iter().any(|code| code == analysis.code));
        self.rules.marks.iter().filter(|(_, codes)| applies(codes)).map(|(name, _)| name.as_str()).collect()
    }

    /// Every attribute that words can get from this lexicon, besides `lem`.
    pub(crate) fn attributes(&self) -> impl Iterator<Item = &str> {
        let marks = self.rules.marks.iter().map(|(name, _)| name.as_str());
        marks
            .chain((!self.rules.heads.is_empty()).then_some(JOINS))
            .chain(self.lists.iter().flat_map(WordList::attributes))
    }

    /// Every form of a lemma, with its code.
    pub(crate) fn forms_of(&self, lemma: &str) -> Vec<Inflection> {
        self.lists.iter().flat_map(|list| list.forms_of(lemma)).collect()
    }
}

impl<'a> Entry<'a> {
    /// A reading without features gives way to the same one with some, so that a small table can add to a full lexicon.
    fn add(&mut self, analysis: Analysis<'a>) {
        let is_alike = |known: &Analysis<'_>| known.code == analysis.code && known.lemma == analysis.lemma;
        let adds_nothing = |known: &Analysis<'_>| analysis.features.is_empty() || known.features == analysis.features;
        match self
            .analyses
            .iter()
            .position(|known| is_alike(known) && (known.features.is_empty() || adds_nothing(known)))
        {
            Some(at) if self.analyses[at].features.is_empty() => self.analyses[at].features = analysis.features,
            Some(_) => {}
            None => self.analyses.push(analysis),
        }
    }

    /// The readings that a tagger gave, with the features that this entry has for them.
    pub fn with_features(&self, tagged: &[Analysis<'a>]) -> Vec<Analysis<'a>> {
        let mut entry = Entry { analyses: tagged.to_vec(), ..Entry::default() };
        let is_tagged =
            |listed: &&Analysis<'_>| tagged.iter().any(|it| it.code == listed.code && it.lemma == listed.lemma);
        self.analyses.iter().filter(is_tagged).for_each(|listed| entry.add(listed.clone()));
        entry.analyses
    }
}
