//! A first rule: two neighbours that the treebank often has, and the features in which they agree.

use std::collections::{BTreeMap, BTreeSet};

use crate::input::{TaggedForm, Token, TreebankWords};
use crate::syntax::{quote_atom, quote_name};

pub const RULE: &str = "phrase";
/// A feature agrees if under one pair in so many differs in it.
const ONE_CLASH_IN: usize = 20;
/// So many pairs of each kind are kept, to find examples among.
const MOST_EXAMPLES: usize = 200;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Kind {
    dependent: String,
    head: String,
    is_head_last: bool,
}

#[derive(Default)]
struct Agreement {
    same: usize,
    different: usize,
    values: BTreeSet<String>,
}

#[derive(Default)]
struct Pairs {
    count: usize,
    features: BTreeMap<String, Agreement>,
    /// Each is a dependent and its head.
    examples: Vec<(TaggedForm, TaggedForm)>,
}

impl Pairs {
    fn agreeing(&self) -> Vec<&str> {
        let agrees = |it: &Agreement| it.values.len() > 1 && it.different * ONE_CLASH_IN < it.same + it.different;
        self.features.iter().filter(|(_, it)| agrees(it)).map(|(name, _)| name.as_str()).collect()
    }
}

/// Counts the words that stand next to their heads.
#[derive(Default)]
pub struct Neighbours(BTreeMap<Kind, Pairs>);

fn value<'a>(word: &'a TaggedForm, feature: &str) -> Option<&'a str> {
    word.features().find(|(name, _)| *name == feature).map(|(_, value)| value)
}

/// Whether both have the feature, with no value in common.
fn clash(one: &TaggedForm, other: &TaggedForm, feature: &str) -> bool {
    let values = value(one, feature).zip(value(other, feature));
    values.is_some_and(|(one, other)| !one.split(',').any(|value| other.split(',').any(|it| it == value)))
}

impl Neighbours {
    /// Without any heads, each word counts as the head of the one before it.
    pub fn add(&mut self, sentence: &[Token]) {
        let has_heads = sentence.iter().any(|token| token.head.is_some());
        for (at, token) in sentence.iter().enumerate() {
            let head = if has_heads { token.head } else { Some(at + 1) };
            let Some(head) = head.filter(|&head| head.abs_diff(at) == 1 && head < sentence.len()) else { continue };
            let (dependent, is_head_last, head) = (&token.word, head > at, &sentence[head].word);
            if [dependent, head].iter().any(|word| !word.is_listable() || !word.form.chars().all(char::is_alphabetic)) {
                continue;
            }
            let kind = Kind { dependent: dependent.word_class().into(), head: head.word_class().into(), is_head_last };
            let pairs = self.0.entry(kind).or_default();
            pairs.count += 1;
            for (name, own) in dependent.features().filter(|(name, _)| value(head, name).is_some()) {
                let agreement = pairs.features.entry(name.to_owned()).or_default();
                *(if clash(dependent, head, name) { &mut agreement.different } else { &mut agreement.same }) += 1;
                agreement.values.insert(own.to_owned());
            }
            if pairs.examples.len() < MOST_EXAMPLES {
                pairs.examples.push((dependent.clone(), head.clone()));
            }
        }
    }

    /// A determiner and its noun, if they agree in something. `None` if the treebank has no two words in a row.
    pub fn first_rule(&self) -> Option<FirstRule<'_>> {
        let merit = |(kind, pairs): &(&Kind, &Pairs)| {
            let is_modifier = ["DET", "ADJ"].contains(&kind.dependent.as_str()) && kind.head == "NOUN";
            (is_modifier, !pairs.agreeing().is_empty(), kind.dependent == "DET", pairs.count)
        };
        self.0.iter().max_by_key(merit).map(|(kind, pairs)| FirstRule { kind, pairs })
    }
}

pub struct FirstRule<'a> {
    kind: &'a Kind,
    pairs: &'a Pairs,
}

impl FirstRule<'_> {
    fn in_order<T>(&self, dependent: T, head: T) -> [T; 2] {
        if self.kind.is_head_last { [dependent, head] } else { [head, dependent] }
    }

    pub fn first_class(&self) -> &str {
        self.in_order(&self.kind.dependent, &self.kind.head)[0]
    }

    pub fn grammar(&self) -> String {
        let [first, second] = self.in_order(&self.kind.dependent, &self.kind.head);
        let features: Vec<String> = self.pairs.agreeing().into_iter().map(quote_name).collect();
        let each = |operation: &dyn Fn(&str) -> String| {
            features.iter().map(|name| operation(name)).collect::<Vec<_>>().join(", ")
        };
        let start = format!("# The treebank has {first} before {second} {} times", self.pairs.count);
        let (first, second) = (quote_atom(first), quote_atom(second));
        let end = format!("<& phr.cat> :=: '{RULE},\n  store\n}}\n");
        if features.is_empty() {
            return format!(
                "{start}.\ndefrule {RULE} {{\n  <* word.cat> = {first},\n  advance,\n  <* word.cat> = {second},\n  {end}"
            );
        }
        let unify = each(&|name| format!("<& {name}> :=: <* {name}>"));
        let head = if self.kind.is_head_last { '*' } else { '&' };
        let want = each(&|name| format!("<& err want {name}> :=: <{head} {name}>"));
        format!(
            "deferror agreement \"these words do not agree\"\n\n\
             {start}, and they agree in {}.\n\
             defrule {RULE} {{\n  <* word.cat> = {first},\n  {unify},\n  advance,\n  <* word.cat> = {second},\n  ({unify} / agreement_error),\n  {end}\n\
             # `want` has the features of the head, which the suggestion gives the other word.\n\
             defrule agreement_error {{\n  <& err code> :=: 'agreement,\n  {want}\n}}\n",
            features.join(" and "),
        )
    }

    /// A pair of the treebank, and if there is one, the same with a word that cannot agree.
    pub fn examples(&self, words: &TreebankWords) -> Vec<String> {
        let features = self.pairs.agreeing();
        let of_class = |word_class: &'_ str| {
            let mut by_form: BTreeMap<&str, Vec<&TaggedForm>> = BTreeMap::new();
            for word in words.readings.keys().filter(|word| word.word_class() == word_class) {
                by_form.entry(&word.form).or_default().push(word);
            }
            by_form
        };
        let (dependents, heads) = (of_class(&self.kind.dependent), of_class(&self.kind.head));
        let never_agree = |dependent: &TaggedForm, head: &TaggedForm| {
            let disagree = |one: &TaggedForm, other: &TaggedForm| features.iter().any(|name| clash(one, other, name));
            dependents[&*dependent.form].iter().all(|one| heads[&*head.form].iter().all(|other| disagree(one, other)))
        };
        let phrase = |dependent: &TaggedForm, head: &TaggedForm| self.in_order(&*dependent.form, &*head.form).join(" ");
        let examples = &self.pairs.examples;
        let with_other = |fits: &dyn Fn(&TaggedForm, &TaggedForm) -> bool| {
            examples.iter().filter(|(dependent, head)| !never_agree(dependent, head)).find_map(|(dependent, head)| {
                let mut others = examples.iter().map(|(other, _)| other).filter(|other| fits(other, dependent));
                let wrong = others.find(|other| never_agree(other, head))?;
                Some(vec![phrase(dependent, head), phrase(wrong, head)])
            })
        };
        let with_error =
            with_other(&|other, dependent| other.lemma == dependent.lemma).or_else(|| with_other(&|_, _| true));
        with_error.unwrap_or_else(|| vec![phrase(&examples[0].0, &examples[0].1)])
    }
}
