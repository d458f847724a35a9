//! How a language writes its sentences: the `[text]` table of a language file.

use serde::Deserialize;

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Conventions {
    /// They never end a sentence: `z. B.`.
    pub abbreviations: Vec<String>,
    /// They end a sentence if a capital follows: `usw.`.
    pub final_abbreviations: Vec<String>,
    /// `3.` is an ordinal.
    pub ordinal_dot: bool,
    /// No sentence ends before a small letter or a comma.
    pub sentences_start_with_capital: bool,
    /// Quotes that belong to the sentence before them even after a space, as `»` does in French.
    pub spaced_closing_quotes: Vec<char>,
    /// A listed `l'` or `-il` is a word of its own, though no space parts it from its neighbour.
    pub clitics: bool,
    pub capitalised_nouns: bool,
    /// A sentence that has only capitals is read as if it had none.
    pub sentences_in_capitals: bool,
    /// Each reading tells how its word is written.
    pub written_forms: bool,
}
