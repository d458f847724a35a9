//! Hunspell's `.aff` file, and the forms that it makes of an entry of the `.dic` file.

use std::collections::BTreeMap;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::condition::Condition;
use super::options::unread_options;
use crate::lexicon::spelling::Uses;
use crate::source::{Diagnostic, Error, Source};

#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Flag(u64);

#[derive(Clone, Copy, Default)]
enum FlagStyle {
    #[default]
    Character,
    TwoCharacters,
    Number,
}

pub struct Affix {
    pub flag: Flag,
    pub is_prefix: bool,
    /// Whether it may stand on a word together with an affix of the other kind.
    combines: bool,
    strip: String,
    pub added: String,
    continuation: Vec<Flag>,
    condition: Condition,
}

/// What the line above a flag's rules says.
struct Group {
    combines: bool,
    /// The rules that it promises, less those that have come.
    missing: usize,
    heading: Range<usize>,
}

/// One form of an entry.
pub struct Form<'a> {
    pub text: String,
    /// The last affix that made it. `None` for the entry's own word.
    pub affix: Option<&'a Affix>,
    /// The affix of the form that it was made from.
    pub inner: Option<&'a Affix>,
    pub uses: Uses,
}

#[derive(Default)]
pub struct Affixes {
    style: FlagStyle,
    /// `AF` numbers sets of flags, from 1.
    aliases: Option<Vec<Vec<Flag>>>,
    by_flag: FxHashMap<Flag, Vec<Affix>>,
    /// What a flag says of compounds and suggestions.
    uses: FxHashMap<Flag, Uses>,
    needs_affix: Option<Flag>,
    only_in_compounds: Option<Flag>,
}

impl Affixes {
    pub fn parse(source: &Source, warnings: &mut Vec<Diagnostic>) -> Result<Affixes, Error> {
        let (mut affixes, mut faults) = (Affixes::default(), Vec::new());
        let mut groups: BTreeMap<(&str, &str), Group> = BTreeMap::new();
        let mut compound_rules = Vec::new();
        warnings.extend(unread_options(source));
        for (offset, line) in source.lines() {
            let fault = |message: &str| source.error(offset..offset + line.len(), message);
            match line.split_whitespace().collect::<Vec<_>>()[..] {
                [kind @ ("SFX" | "PFX"), flag, combines @ ("Y" | "N"), count, ..]
                    if !groups.contains_key(&(kind, flag)) =>
                {
                    let (missing, heading) = (count.parse().unwrap_or(0), offset..offset + line.len());
                    groups.insert((kind, flag), Group { combines: combines == "Y", missing, heading });
                }
                [kind @ ("SFX" | "PFX"), flag, strip, added, ref rest @ ..] if groups.contains_key(&(kind, flag)) => {
                    groups.entry((kind, flag)).and_modify(|group| group.missing = group.missing.saturating_sub(1));
                    let Some(condition) = Condition::parse(rest.first().unwrap_or(&".")) else {
                        faults.push(fault("this condition lacks a `]`"));
                        continue;
                    };
                    let (added, continuation) = added.split_once('/').unwrap_or((added, ""));
                    let text = |written: &str| if written == "0" { String::new() } else { written.to_owned() };
                    let affix = Affix {
                        flag: affixes.flag(flag),
                        is_prefix: kind == "PFX",
                        combines: groups[&(kind, flag)].combines,
                        strip: text(strip),
                        added: text(added),
                        continuation: affixes.flags_of_entry(continuation),
                        condition,
                    };
                    affixes.by_flag.entry(affix.flag).or_default().push(affix);
                }
                ["SFX" | "PFX", ..] => {
                    faults.push(fault("expected a flag, `Y` or `N` and a count, or a rule of such a flag"))
                }
                ["COMPOUNDRULE", rule, ..] => compound_rules.push(rule),
                [name, value, ..] => affixes.set(name, value),
                _ => {}
            }
        }
        for group in groups.into_values().filter(|group| group.missing > 0) {
            let warning = source.error(group.heading, format!("this flag lacks {} of its rules", group.missing));
            warnings.push(warning.into_warning().hint("if the file is not cut short, correct this number"));
        }
        // The first line is their number.
        compound_rules.into_iter().skip(1).for_each(|rule| affixes.add_compound_rule(rule));
        Error::check(faults).map(|()| affixes)
    }

    fn set(&mut self, name: &str, value: &str) {
        let flag = self.flag(value);
        let mut allow = |uses: Uses| *self.uses.entry(flag).or_default() |= uses;
        match (name, value) {
            ("FLAG", "long") => self.style = FlagStyle::TwoCharacters,
            ("FLAG", "num") => self.style = FlagStyle::Number,
            ("AF", _) => {
                let flags = self.flags(value);
                match &mut self.aliases {
                    Some(aliases) => aliases.push(flags),
                    None => self.aliases = Some(Vec::new()),
                }
            }
            ("NEEDAFFIX" | "PSEUDOROOT", _) => self.needs_affix = Some(flag),
            ("ONLYINCOMPOUND", _) => self.only_in_compounds = Some(flag),
            ("NOSUGGEST", _) => allow(Uses::NOT_SUGGESTED),
            ("FORBIDDENWORD", _) => allow(Uses::FORBIDDEN),
            ("COMPOUNDFLAG", _) => allow(Uses::FIRST | Uses::MIDDLE | Uses::LAST),
            ("COMPOUNDBEGIN", _) => allow(Uses::FIRST),
            ("COMPOUNDMIDDLE", _) => allow(Uses::MIDDLE),
            ("COMPOUNDEND" | "COMPOUNDLAST", _) => allow(Uses::LAST),
            _ => {}
        }
    }

    /// A rule's parts are let into any compound, which is more than the rule allows.
    fn add_compound_rule(&mut self, rule: &str) {
        let flags = match self.style {
            FlagStyle::Character => self.flags(&rule.replace(['*', '?'], "")),
            _ => rule.split(['(', ')', '*', '?']).filter(|part| !part.is_empty()).map(|part| self.flag(part)).collect(),
        };
        for (index, flag) in flags.iter().enumerate() {
            let uses = self.uses.entry(*flag).or_default();
            if uses.is_empty() || uses.contains(Uses::BY_RULE) {
                *uses |= Uses::BY_RULE | if index + 1 < flags.len() { Uses::FIRST | Uses::MIDDLE } else { Uses::LAST };
            }
        }
    }

    pub fn flag(&self, text: &str) -> Flag {
        self.flags(text).first().copied().unwrap_or(Flag(0))
    }

    pub fn flags(&self, text: &str) -> Vec<Flag> {
        let characters: Vec<u64> = text.chars().map(u64::from).collect();
        match self.style {
            FlagStyle::Character => characters.into_iter().map(Flag).collect(),
            FlagStyle::TwoCharacters => {
                characters.chunks(2).map(|pair| Flag(pair.iter().fold(0, |flag, half| flag << 32 | half))).collect()
            }
            FlagStyle::Number => text.split(',').filter_map(|number| number.parse().ok()).map(Flag).collect(),
        }
    }

    /// As the files write it.
    pub fn name(&self, Flag(flag): Flag) -> String {
        match self.style {
            FlagStyle::Number => flag.to_string(),
            _ => [flag >> 32, flag & u64::from(u32::MAX)]
                .into_iter()
                .filter_map(|half| char::from_u32(u32::try_from(half).ok()?).filter(|&it| it != '\0'))
                .collect(),
        }
    }

    /// Whether it is that of a prefix or a suffix.
    pub fn is_affix(&self, flag: Flag) -> bool {
        self.by_flag.contains_key(&flag)
    }

    /// The flags after a `/`, which may be the number of an alias.
    pub fn flags_of_entry(&self, text: &str) -> Vec<Flag> {
        let alias = || self.aliases.as_ref()?.get(text.parse::<usize>().ok()?.checked_sub(1)?);
        let mut flags = alias().cloned().unwrap_or_else(|| self.flags(text));
        // Each repeat would make all the flag's forms again.
        flags.sort_unstable();
        flags.dedup();
        flags
    }

    /// Whether no flag means anything.
    pub fn is_empty(&self) -> bool {
        self.by_flag.is_empty() && self.uses.is_empty() && self.needs_affix.or(self.only_in_compounds).is_none()
    }

    /// The word itself, with up to two suffixes, and with a prefix. They multiply, so it stops soon after `most`.
    pub fn forms(&self, word: &str, flags: &[Flag], most: usize) -> Vec<Form<'_>> {
        let own = Form { text: word.to_owned(), affix: None, inner: None, uses: self.uses_of(flags) };
        // An affix is what `NEEDAFFIX` asks for.
        let other_flags: Vec<Flag> = flags.iter().copied().filter(|&it| Some(it) != self.needs_affix).collect();
        let stem = Form { text: word.to_owned(), uses: self.uses_of(&other_flags), ..own };
        let mut forms = vec![own];
        self.add_suffixed(&stem, flags, most, &mut forms);
        for index in 0..forms.len() {
            let suffixes = [forms[index].affix, forms[index].inner];
            // The word allows a prefix, and so does the continuation class of a suffix: drick/R, bar/P, odrickbar.
            let of_suffixes = suffixes.iter().flatten().flat_map(|suffix| &suffix.continuation);
            let further: Vec<Flag> = of_suffixes.copied().filter(|flag| !flags.contains(flag)).collect();
            for prefix in self.affixes_of(flags, true).chain(self.affixes_of(&further, true)) {
                if forms[index].affix.is_none_or(|suffix| suffix.combines && prefix.combines) {
                    forms.extend(self.affixed(if index == 0 { &stem } else { &forms[index] }, None, prefix));
                }
            }
            if forms.len() > most {
                return forms;
            }
        }
        // A prefix's continuation class allows suffixes in the same way.
        for prefix in self.affixes_of(flags, true).filter(|prefix| prefix.combines) {
            let further: Vec<Flag> = prefix.continuation.iter().copied().filter(|flag| !flags.contains(flag)).collect();
            let mut suffixed = Vec::new();
            self.add_suffixed(&stem, &further, most.saturating_sub(forms.len()), &mut suffixed);
            let combining = suffixed.iter().filter(|form| form.affix.is_some_and(|suffix| suffix.combines));
            forms.extend(combining.filter_map(|form| self.affixed(form, None, prefix)));
            if forms.len() > most {
                break;
            }
        }
        forms
    }

    fn add_suffixed<'a>(&'a self, stem: &Form<'a>, flags: &[Flag], most: usize, forms: &mut Vec<Form<'a>>) {
        for suffix in self.affixes_of(flags, false) {
            let Some(form) = self.affixed(stem, None, suffix) else { continue };
            // An ending closes a compound unless its own flags let that go on, so a second one goes by the stem.
            let seconds = self.affixes_of(&suffix.continuation, false);
            forms.extend(seconds.filter_map(|second| self.affixed(&form, Some(stem.uses), second)));
            forms.push(form);
            if forms.len() > most {
                return;
            }
        }
    }

    fn affixes_of(&self, flags: &[Flag], are_prefixes: bool) -> impl Iterator<Item = &Affix> {
        let affixes = flags.iter().filter_map(|flag| self.by_flag.get(flag)).flatten();
        affixes.filter(move |affix| affix.is_prefix == are_prefixes)
    }

    pub fn uses_of(&self, flags: &[Flag]) -> Uses {
        let is_bound = flags.iter().any(|&flag| [self.needs_affix, self.only_in_compounds].contains(&Some(flag)));
        let uses = flags.iter().filter_map(|flag| self.uses.get(flag)).fold(Uses::default(), |all, &one| all | one);
        match uses.contains(Uses::FORBIDDEN) {
            true => Uses::FORBIDDEN,
            false if is_bound => uses,
            false => uses | Uses::WORD,
        }
    }

    /// `uses` stands in for those of `base`.
    fn affixed<'a>(&self, base: &Form<'a>, uses: Option<Uses>, affix: &'a Affix) -> Option<Form<'a>> {
        let (word, uses) = (base.text.as_str(), uses.unwrap_or(base.uses));
        let (text, lost) = match affix.is_prefix {
            true if affix.condition.starts(word) => {
                ([&affix.added, word.strip_prefix(&affix.strip)?].concat(), Uses::MIDDLE | Uses::LAST)
            }
            false if affix.condition.ends(word) => {
                ([word.strip_suffix(&affix.strip)?, &affix.added].concat(), Uses::FIRST | Uses::MIDDLE)
            }
            _ => return None,
        };
        let added = self.uses_of(&affix.continuation);
        let uses = match added.contains(Uses::WORD) {
            _ if uses.contains(Uses::FORBIDDEN) => uses,
            true => uses.without(lost) | added.without(Uses::WORD),
            false => uses.without(lost | Uses::WORD | Uses::LAST) | added,
        };
        (!text.is_empty()).then_some(Form { text, affix: Some(affix), inner: base.affix, uses })
    }
}
