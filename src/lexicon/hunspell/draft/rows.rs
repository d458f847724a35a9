//! Finds the inflection that each affix stands for, and writes the rows of a class.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use super::{CodeParts, KnownEntry, Lexeme};
use crate::lexicon::hunspell::affixes::{Affixes, Flag, Form};
use crate::source::plural;

/// A row gets each inflection that one in so many of its known entries has.
const ONE_IN: usize = 4;
/// With fewer known entries, a row goes by its whole word class.
const FEWEST_OF_OWN: usize = 5;
/// A row that nothing is known of is shown if it would serve one in so many entries of the class.
const ONE_UNKNOWN_IN: usize = 50;

/// What a row of the table can tell a form by.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Slot {
    OwnWord,
    /// What the last affix adds, after what the one before it did.
    Affix {
        flag: Flag,
        is_prefix: bool,
        added: String,
        after: String,
    },
}

impl Slot {
    pub fn of(form: &Form<'_>) -> Slot {
        let Some(affix) = form.affix else { return Slot::OwnWord };
        let own_ending = if affix.is_prefix { "" } else { &affix.added };
        let is_visible = |inner: &&str| form.text.strip_suffix(own_ending).is_some_and(|rest| rest.ends_with(inner));
        let after = form.inner.map(|inner| inner.added.as_str()).filter(is_visible).unwrap_or_default();
        Slot::Affix {
            flag: affix.flag,
            is_prefix: affix.is_prefix,
            added: affix.added.clone(),
            after: after.to_owned(),
        }
    }

    /// The same, whatever came before.
    fn last_affix(&self) -> Slot {
        match self.clone() {
            Slot::Affix { flag, is_prefix: false, added, .. } => {
                Slot::Affix { flag, is_prefix: false, added, after: String::new() }
            }
            other => other,
        }
    }

    /// How much two suffixes have in common, if they differ in no more than a joining letter, as `-en` and `-n` do.
    fn likeness(&self, other: &Slot) -> Option<(usize, bool)> {
        let (
            Slot::Affix { flag, is_prefix: false, added, .. },
            Slot::Affix { flag: other_flag, is_prefix: false, added: other, after },
        ) = (self, other)
        else {
            return None;
        };
        let shared = added.chars().rev().zip(other.chars().rev()).take_while(|(one, other)| one == other).count();
        let [own_rest, other_rest] = [added, other].map(|text| text.chars().count() - shared);
        let most_other_letters = match flag == other_flag {
            true if own_rest == other_rest => 2,
            true => 1,
            false => usize::from(shared > 1),
        };
        let is_near = own_rest.max(other_rest) <= most_other_letters;
        (after.is_empty() && shared > 0 && is_near).then_some((shared, flag == other_flag))
    }

    /// The flag, and the test of the ending.
    fn written(&self, affixes: &Affixes) -> (String, String) {
        match self {
            Slot::OwnWord => (".".to_owned(), String::new()),
            Slot::Affix { flag, added, after, .. } if after.is_empty() => (affixes.name(*flag), format!(" +{added}")),
            Slot::Affix { flag, is_prefix: true, after, .. } => (affixes.name(*flag), format!(" *{after}")),
            Slot::Affix { flag, added, after, .. } => (affixes.name(*flag), format!(" *{after}{added}")),
        }
    }
}

/// The known entries that have a form in one slot.
#[derive(Default)]
struct Votes<'a> {
    entries: usize,
    for_inflection: BTreeMap<&'a str, usize>,
}

impl<'a> Votes<'a> {
    fn add(&mut self, inflections: &BTreeSet<&'a str>) {
        self.entries += 1;
        inflections.iter().for_each(|inflection| *self.for_inflection.entry(inflection).or_default() += 1);
    }

    fn winners(&self) -> BTreeSet<&'a str> {
        let wins = |votes: usize| votes * ONE_IN >= self.entries && (votes > 1 || self.entries <= 2);
        self.for_inflection.iter().filter(|(_, votes)| wins(**votes)).map(|(inflection, _)| *inflection).collect()
    }
}

/// How many of the dictionary's entries have a form in a slot, and one such form.
pub type Usage = BTreeMap<Slot, (usize, String)>;

/// What the known entries say of one class.
pub struct Evidence<'a> {
    lexeme: Lexeme<'a>,
    codes: &'a [CodeParts<'a>],
    of_class: BTreeMap<Slot, Votes<'a>>,
    of_word_class: BTreeMap<Slot, Votes<'a>>,
    /// For the entry's own word, among the entries of the class that have a flag.
    of_own_word: BTreeMap<Flag, Votes<'a>>,
}

impl<'a> Evidence<'a> {
    pub fn of(lexeme: Lexeme<'a>, known: &[KnownEntry<'a>], codes: &'a [CodeParts<'a>]) -> Evidence<'a> {
        let (of_class, of_word_class, of_own_word) = Default::default();
        let mut evidence = Evidence { lexeme, codes, of_class, of_word_class, of_own_word };
        for entry in known {
            for ((own, slot), inflections) in
                entry.forms.iter().filter(|((own, _), _)| own.word_class == lexeme.word_class)
            {
                for slot in BTreeSet::from([slot.clone(), slot.last_affix()]) {
                    evidence.of_word_class.entry(slot.clone()).or_default().add(inflections);
                    if lexeme.includes(*own) {
                        evidence.of_class.entry(slot).or_default().add(inflections);
                    }
                }
                if lexeme.includes(*own) && *slot == Slot::OwnWord {
                    entry
                        .marks
                        .flags
                        .iter()
                        .for_each(|&flag| evidence.of_own_word.entry(flag).or_default().add(inflections));
                }
            }
        }
        evidence
    }

    fn votes(&self, slot: &Slot) -> Option<&Votes<'a>> {
        self.of_class.get(slot).filter(|votes| votes.entries >= FEWEST_OF_OWN).or(self.of_word_class.get(slot))
    }

    fn codes(&self, inflections: &BTreeSet<&str>) -> String {
        let fits =
            |parts: &&CodeParts<'_>| self.lexeme.includes(parts.lexeme()) && inflections.contains(&*parts.inflection);
        self.codes.iter().filter(fits).map(|parts| parts.code).collect::<Vec<_>>().join(" ")
    }

    /// The codes of a slot, and how many known entries have it. One that none has goes by the suffix most like it.
    fn judge(&self, slot: &Slot) -> (String, usize) {
        if let Some(votes) = self.votes(slot) {
            return (self.codes(&votes.winners()), votes.entries);
        }
        let alike =
            self.of_word_class.iter().filter_map(|(other, votes)| Some((slot.likeness(other)?, votes.entries, other)));
        (alike.max().map(|(_, _, other)| self.judge(other).0).unwrap_or_default(), 0)
    }

    /// Some flags tell that the entry's own word is a plural too, say.
    fn write_own_word_by_flags(&self, affixes: &Affixes, table: &mut String) {
        let usual = self.votes(&Slot::OwnWord).map(Votes::winners).unwrap_or_default();
        for (&flag, votes) in self.of_own_word.iter().filter(|(_, votes)| votes.entries >= FEWEST_OF_OWN) {
            let codes = self.codes(&votes.winners());
            if votes.winners().is_superset(&usual) && codes != self.codes(&usual) {
                let _ = writeln!(
                    table,
                    ". if /{} -> {codes}  # {}",
                    affixes.name(flag),
                    plural(votes.entries, "known word")
                );
            }
        }
    }

    pub fn write_rows(&self, usage: &Usage, entries: usize, affixes: &Affixes, table: &mut String) {
        #[derive(Default)]
        struct Row<'u> {
            endings: BTreeSet<String>,
            known: usize,
            forms: usize,
            /// The form of the commonest slot, with that slot's count.
            example: (usize, &'u str),
        }
        self.write_own_word_by_flags(affixes, table);
        // The key's first part puts the rows with `*` before those with `+`, which fit their forms too.
        let mut rows: BTreeMap<(bool, String, String), Row<'_>> = BTreeMap::new();
        for (slot, (forms, example)) in usage {
            let last = slot.last_affix();
            let is_special = self.votes(slot).is_some() && self.judge(slot).0 != self.judge(&last).0;
            let (own, slot) = (slot, if is_special { slot } else { &last });
            let ((flag, ending), (codes, known)) = (slot.written(affixes), self.judge(slot));
            // A prefix mostly makes another lemma.
            let is_unknown_prefix = known == 0 && matches!(slot, Slot::Affix { is_prefix: true, .. });
            if is_unknown_prefix || ending.contains('#') || ending.contains("->") {
                continue;
            }
            let row = rows.entry((slot != &Slot::OwnWord && !is_special, flag, codes)).or_default();
            row.known += if row.endings.insert(ending) { known } else { 0 };
            row.forms += forms;
            row.example = row.example.max((if own == slot { *forms } else { 0 }, example));
        }
        for ((_, flag, codes), row) in rows {
            let (endings, example) = (String::from_iter(row.endings), row.example.1);
            let _ = match (codes.is_empty(), row.known) {
                (true, _) if row.forms * ONE_UNKNOWN_IN < entries => continue,
                (true, _) => writeln!(table, "# {flag}{endings} -> ?  # {example}"),
                (false, 0) => writeln!(table, "{flag}{endings} -> {codes}  # {example}; a guess from its ending"),
                (false, known) => {
                    writeln!(table, "{flag}{endings} -> {codes}  # {example}; {}", plural(known, "known word"))
                }
            };
        }
    }
}
