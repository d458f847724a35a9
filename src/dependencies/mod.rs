//! Universal Dependencies: a language's declaration, the conversion from phrases that it steers, and CoNLL-U.

mod conllu;
mod convert;
mod declaration;
mod pattern;
mod phrases;
mod tokens;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

pub use declaration::{Declaration, LazyDeclaration};
pub use phrases::{Node, Phrases};

/// The word classes of Universal Dependencies.
const UPOS: [&str; 17] = [
    "ADJ", "ADP", "ADV", "AUX", "CCONJ", "DET", "INTJ", "NOUN", "NUM", "PART", "PRON", "PROPN", "PUNCT", "SCONJ",
    "SYM", "VERB", "X",
];

/// Its relations, but for `root`, which no rule can give.
#[rustfmt::skip]
const RELATIONS: [&str; 36] = [
    "acl", "advcl", "advmod", "amod", "appos", "aux", "case", "cc", "ccomp", "clf", "compound", "conj", "cop", "csubj",
    "dep", "det", "discourse", "dislocated", "expl", "fixed", "flat", "goeswith", "iobj", "list", "mark", "nmod",
    "nsubj", "nummod", "obj", "obl", "orphan", "parataxis", "punct", "reparandum", "vocative", "xcomp",
];

/// `nsubj` for `nsubj:pass`.
fn without_subtype(relation: &str) -> &str {
    relation.split_once(':').map_or(relation, |(universal, _)| universal)
}

fn is_relation(name: &str) -> bool {
    let is_subtype = |it: &str| !it.is_empty() && it.bytes().all(|byte| byte.is_ascii_lowercase());
    RELATIONS.contains(&without_subtype(name)) && name.split_once(':').is_none_or(|(_, subtype)| is_subtype(subtype))
}

/// A sentence in Universal Dependencies. [`Language::dependency_tree`](crate::Language::dependency_tree) gives one.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct DependencyTree {
    /// The sentence as people read it.
    pub text: String,
    /// One for each position. Just one of them is the root.
    pub words: Vec<DependencyWord>,
    /// From left to right.
    pub multiword_tokens: Vec<MultiwordToken>,
}

/// A word of a [`DependencyTree`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct DependencyWord {
    /// It as it is written.
    pub form: String,
    /// Its lemma, or else its form.
    pub lemma: String,
    /// Its universal word class, such as `NOUN`.
    pub upos: String,
    /// The code of its reading, if it has one.
    pub code: Option<String>,
    /// Its universal features, such as `Number` with the value `Sing`.
    pub features: BTreeMap<String, String>,
    /// The position of the word that it depends on, from 0. The root has none.
    pub head: Option<usize>,
    /// How it depends on that word, such as `nsubj:pass`.
    pub relation: String,
}

/// Several words that are written as one, as a range of CoNLL-U gives them: German *zum* is *zu* and *dem*.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct MultiwordToken {
    /// The vertex where it starts.
    pub start: usize,
    /// The vertex where it stops.
    pub stop: usize,
    /// It as it is written.
    pub form: String,
}
