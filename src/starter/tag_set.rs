//! A code for each combination of tags that a treebank has.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use crate::input::{TaggedForm, TreebankWords};
use crate::lexicon::CodeParts;
use crate::sorting::Sorting;
use crate::syntax::quote_name;

/// The code and the word class of a word that nothing else gives one.
pub const UNKNOWN: &str = "UNKNOWN";
/// A word with many features of several values gets no more codes than this.
const MOST_CODES: usize = 64;
/// A feature belongs to the lemma, as a noun's gender does, if it varies among the forms of under one lemma in so many.
/// Some nouns have two genders, and treebanks have slips.
const ONE_VARYING_IN: usize = 4;

/// A word class, and one value for each of its features.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Tags {
    pub word_class: String,
    pub features: BTreeMap<String, String>,
}

impl Tags {
    /// `Gender=Com,Neut` stands for two.
    pub fn all_of(word: &TaggedForm) -> Vec<Tags> {
        let mut all = vec![Tags { word_class: word.word_class().to_owned(), features: BTreeMap::new() }];
        for (name, values) in word.features().filter(|(name, values)| !name.is_empty() && !values.is_empty()) {
            let with_value = |tags: &Tags, value: &str| {
                let mut tags = tags.clone();
                tags.features.insert(name.to_owned(), value.to_owned());
                tags
            };
            let longer = all.iter().flat_map(|tags| values.split(',').map(|value| with_value(tags, value)));
            all = longer.take(MOST_CODES).collect();
        }
        all
    }

    /// `NOUN-Def-Com-Sing`. A feature whose value is `Yes` stands by its name.
    fn short_name(&self) -> String {
        self.name(|name, value| if value == "Yes" { name } else { value }.to_owned())
    }

    fn name(&self, part: impl Fn(&str, &str) -> String) -> String {
        let parts =
            [self.word_class.clone()].into_iter().chain(self.features.iter().map(|(name, value)| part(name, value)));
        let is_special = |it: char| !it.is_alphanumeric() && !"+.".contains(it);
        let name = parts.map(|part| part.replace(is_special, "_")).collect::<Vec<_>>().join("-");
        // Alone, `+` marks the first part of a compound.
        if name == "+" { "_".to_owned() } else { name }
    }
}

pub struct TagSet {
    codes: BTreeMap<Tags, String>,
}

impl TagSet {
    pub fn of(words: &TreebankWords) -> TagSet {
        let all: BTreeSet<Tags> = words.readings.keys().flat_map(Tags::all_of).collect();
        let mut uses_of_name: BTreeMap<String, usize> = BTreeMap::new();
        all.iter().for_each(|tags| *uses_of_name.entry(tags.short_name()).or_default() += 1);
        let (mut codes, mut taken) = (BTreeMap::new(), BTreeSet::from([UNKNOWN.to_owned()]));
        for tags in all {
            let mut code = match uses_of_name[&tags.short_name()] {
                1 => tags.short_name(),
                _ => tags.name(|name, value| format!("{name}.{value}")),
            };
            while !taken.insert(code.clone()) {
                code.push('_');
            }
            codes.insert(tags, code);
        }
        TagSet { codes }
    }

    pub fn len(&self) -> usize {
        self.codes.len()
    }

    pub fn codes_of(&self, word: &TaggedForm) -> Vec<&str> {
        Tags::all_of(word).iter().filter_map(|tags| self.codes.get(tags)).map(String::as_str).collect()
    }

    pub fn codes_of_class(&self, word_class: &str) -> Vec<&str> {
        self.codes.iter().filter(|(tags, _)| tags.word_class == word_class).map(|(_, code)| code.as_str()).collect()
    }

    /// The codes of `starting_class` start `rule`.
    pub fn code_table(&self, starting_class: &str, rule: &str) -> String {
        let mut table =
            "# A code for each combination of tags in the treebank. After `!` stand the rules that it starts.\n"
                .to_owned();
        let all: Vec<(&Tags, &String)> = self.codes.iter().collect();
        for cluster in all.chunk_by(|one, other| one.0.word_class == other.0.word_class) {
            let word_class = &cluster[0].0.word_class;
            let columns: BTreeSet<&String> = cluster.iter().flat_map(|(tags, _)| tags.features.keys()).collect();
            let _ = write!(table, "\n:{}", quote_name(word_class));
            table.extend(columns.iter().map(|name| format!(" {}", quote_name(name))));
            for (tags, code) in cluster {
                let values =
                    columns.iter().map(|&name| tags.features.get(name).map_or("nil".to_owned(), |it| quote_name(it)));
                let rules = if word_class == starting_class { rule } else { "" };
                let _ = write!(table, "\n{code} {} !{rules}", values.collect::<Vec<_>>().join(" "));
            }
            table.push('\n');
        }
        table + &format!("\n:{UNKNOWN}\n{UNKNOWN} !\n")
    }

    pub fn mapping(&self) -> String {
        let mut rows: Vec<(&Tags, &String)> = self.codes.iter().collect();
        rows.order_by_key(|(tags, _)| (tags.word_class.clone(), std::cmp::Reverse(tags.features.len())));
        let mut text = "%version 1\n# From the tags of CoNLL-U to codes. The first row whose tags a word all has gives its code.\n".to_owned();
        for (tags, code) in rows {
            text.push_str(&tags.word_class);
            text.extend(tags.features.iter().map(|(name, value)| format!(" {name}={value}")));
            let _ = writeln!(text, " -> {code}");
        }
        text
    }

    /// Each code, with its features parted into those of the lemma and those of the form.
    pub fn parts(&self, words: &TreebankWords) -> Vec<CodeParts<'_>> {
        let inherent = inherent_features(words);
        let mut all = Vec::new();
        for (tags, code) in &self.codes {
            let features = |of_lemma: bool| {
                let is_wanted = |name: &str| inherent.contains(&(tags.word_class.as_str(), name)) == of_lemma;
                let wanted = tags.features.iter().filter(|(name, _)| is_wanted(name));
                wanted.map(|(name, value)| format!("{name}={value}")).collect::<Vec<_>>().join(" ")
            };
            all.push(CodeParts {
                code,
                word_class: &tags.word_class,
                inherent: features(true),
                inflection: features(false),
            });
        }
        all
    }
}

/// Each is a word class, and a feature that most of its lemmas have, with one value in all their forms.
fn inherent_features(words: &TreebankWords) -> BTreeSet<(&str, &str)> {
    let mut forms_of_lemma: BTreeMap<(&str, &str), Vec<&TaggedForm>> = BTreeMap::new();
    for word in words.readings.keys() {
        forms_of_lemma.entry((word.word_class(), &word.lemma)).or_default().push(word);
    }
    #[derive(Default)]
    struct Lemmas {
        constant: usize,
        varying: usize,
    }
    let (mut of_feature, mut of_class) = (BTreeMap::<_, Lemmas>::new(), BTreeMap::<_, usize>::new());
    for ((word_class, _), forms) in forms_of_lemma.iter().filter(|(_, forms)| forms.len() > 1) {
        *of_class.entry(*word_class).or_default() += 1;
        let names: BTreeSet<&str> = forms.iter().flat_map(|form| form.features()).map(|(name, _)| name).collect();
        for name in names {
            let values: BTreeSet<_> = forms.iter().map(|form| form.features().find(|(own, _)| *own == name)).collect();
            let lemmas = of_feature.entry((*word_class, name)).or_default();
            *(if values.len() == 1 { &mut lemmas.constant } else { &mut lemmas.varying }) += 1;
        }
    }
    let is_inherent = |word_class: &str, lemmas: &Lemmas| {
        2 * lemmas.constant > of_class[word_class] && lemmas.varying * ONE_VARYING_IN < lemmas.constant + lemmas.varying
    };
    of_feature
        .into_iter()
        .filter(|((word_class, _), lemmas)| is_inherent(word_class, lemmas))
        .map(|(key, _)| key)
        .collect()
}
