//! The table that gives codes to a dictionary's forms, by their flags and endings. docs/spelling.md has the format.

use super::affixes::{Affixes, Flag, Form};
use crate::source::{Error, Source};

/// Version 2 added `%otherwise` and `%only-new-forms`.
const VERSION: u64 = 2;

enum Test {
    /// `/DH`: the entry has all of these.
    Flags(Vec<Flag>),
    /// `*a`: the entry's word ends so.
    Ending(String),
    Capital,
    /// `!` before any of those.
    Not(Box<Test>),
}

/// The tests of one alternative, which must all hold.
type Tests = Vec<Test>;

struct Row {
    /// The affix's flag, or `None` for the entry's own word.
    flag: Option<Flag>,
    /// `+er` is what the affix adds, and `*er` how the form ends. One of them must fit, if there are any.
    added: Vec<String>,
    endings: Vec<String>,
    entry: Tests,
    codes: Vec<String>,
    /// The form is of another lemma, which has this in place of the ending.
    lemma_ending: Option<String>,
}

/// `~ a>er`: a form that the dictionary leaves to another entry, as it does `ryska` to the noun.
struct SharedForm {
    strip: String,
    added: String,
    codes: Vec<String>,
}

struct Class {
    /// `%otherwise`: it is only for entries that no class above it gives a reading.
    is_fallback: bool,
    alternatives: Vec<Tests>,
    rows: Vec<Row>,
    shared_forms: Vec<SharedForm>,
}

pub struct Classes {
    classes: Vec<Class>,
    /// A form that another source has gets no reading from this table.
    pub only_new_forms: bool,
}

pub struct CodedForm<'a> {
    pub form: String,
    pub lemma: String,
    pub code: &'a str,
}

impl Test {
    fn parse(text: &str, affixes: &Affixes) -> Option<Test> {
        match text.split_at_checked(1)? {
            ("!", rest) if !rest.starts_with('!') => Some(Test::Not(Box::new(Test::parse(rest, affixes)?))),
            ("/", flags) => Some(Test::Flags(affixes.flags(flags))),
            ("*", ending) => Some(Test::Ending(ending.to_owned())),
            _ => (text == "Capital").then_some(Test::Capital),
        }
    }

    /// `flags` are in order.
    fn holds(&self, word: &str, flags: &[Flag]) -> bool {
        match self {
            Test::Flags(wanted) => wanted.iter().all(|flag| flags.binary_search(flag).is_ok()),
            Test::Ending(ending) => word.ends_with(ending),
            Test::Capital => word.starts_with(char::is_uppercase),
            Test::Not(test) => !test.holds(word, flags),
        }
    }
}

fn parse_tests(text: &str, affixes: &Affixes) -> Option<Tests> {
    text.split_whitespace().map(|test| Test::parse(test, affixes)).collect()
}

impl Row {
    fn parse(text: &str, affixes: &Affixes) -> Option<Row> {
        let (left, right) = text.split_once("->")?;
        let (form, entry) = left.split_once(" if ").unwrap_or((left, ""));
        let (codes, lemma_ending) = right.split_once(" as ").map_or((right, None), |(codes, it)| (codes, Some(it)));
        let mut words = form.split_whitespace();
        let flag = words.next().filter(|flag| affixes.flags(flag).len() <= 1)?;
        let flag = (flag != ".").then(|| affixes.flag(flag));
        let marked = |mark| words.clone().filter_map(move |it| it.strip_prefix(mark)).map(str::to_owned).collect();
        let (added, endings): (Vec<_>, Vec<_>) = (marked('+'), marked('*'));
        let is_sound = added.len() + endings.len() == words.count() && (lemma_ending.is_none() || added.is_empty());
        is_sound.then_some(Row {
            flag,
            added,
            endings,
            entry: parse_tests(entry, affixes)?,
            codes: codes.split_whitespace().map(str::to_owned).collect(),
            lemma_ending: lemma_ending.map(|ending| ending.trim().trim_start_matches('*').to_owned()),
        })
    }

    /// The ending by which it fits the form, which may be empty.
    fn fit(&self, form: &Form<'_>) -> Option<&str> {
        if self.flag != form.affix.map(|affix| affix.flag) {
            return None;
        }
        let is_added = form.affix.is_some_and(|affix| self.added.contains(&affix.added));
        let ending = self.endings.iter().find(|ending| form.text.ends_with(*ending));
        ending.map(String::as_str).or((is_added || self.added.len() + self.endings.len() == 0).then_some(""))
    }
}

impl Class {
    fn add_row(&mut self, text: &str, affixes: &Affixes) -> Option<()> {
        let Some(shared) = text.strip_prefix("~ ") else {
            return Row::parse(text, affixes).map(|row| self.rows.push(row));
        };
        let (edit, codes) = shared.split_once("->")?;
        let (strip, added) = edit.trim().split_once('>')?;
        let codes = codes.split_whitespace().map(str::to_owned).collect();
        self.shared_forms.push(SharedForm { strip: strip.to_owned(), added: added.to_owned(), codes });
        Some(())
    }
}

impl Classes {
    pub fn parse(source: &Source, affixes: &Affixes) -> Result<Classes, Error> {
        let (mut classes, mut faults, mut only_new_forms) = (Vec::<Class>::new(), Vec::new(), false);
        for (offset, line) in source.lines() {
            let text = line.split('#').next().unwrap_or_default().replace(char::is_whitespace, " ");
            let text = text.trim();
            let fault = |message: &str| source.error(offset..offset + line.len(), message);
            if let Some(version) = text.strip_prefix("%version").and_then(|number| number.trim().parse().ok()) {
                if version > VERSION {
                    faults.push(source.newer_version(version, VERSION));
                }
            } else if text == "%only-new-forms" {
                only_new_forms = true;
            } else if let Some(tests) = text.strip_prefix("%class").or(text.strip_prefix("%otherwise")) {
                let is_fallback = !text.starts_with("%class");
                match tests.split('|').map(|tests| parse_tests(tests, affixes)).collect() {
                    Some(alternatives) => {
                        classes.push(Class { is_fallback, alternatives, rows: Vec::new(), shared_forms: Vec::new() })
                    }
                    None => faults.push(fault("a test is `/FLAGS`, `*ENDING` or `Capital`, perhaps after `!`")),
                }
            } else if !text.is_empty() {
                match classes.last_mut().map(|class| class.add_row(text, affixes)) {
                    Some(Some(())) => {}
                    Some(None) => faults.push(fault("expected a flag, `.` or `~`, any endings, `->` and codes")),
                    None => faults.push(fault("this row has no `%class` above it")),
                }
            }
        }
        Error::check(faults).map(|()| Classes { classes, only_new_forms })
    }

    pub fn codes(&self) -> impl Iterator<Item = &str> {
        let of_rows = self.classes.iter().flat_map(|class| &class.rows).flat_map(|row| &row.codes);
        of_rows
            .chain(self.classes.iter().flat_map(|class| &class.shared_forms).flat_map(|it| &it.codes))
            .map(String::as_str)
    }

    /// An entry may be of several classes. In each, the first row that fits a form gives its codes.
    pub fn code<'a>(
        &'a self,
        word: &str,
        flags: &[Flag],
        forms: &[Form<'_>],
        is_word: impl Fn(&str) -> bool,
    ) -> Vec<CodedForm<'a>> {
        let all_hold = |tests: &Tests| tests.iter().all(|test| test.holds(word, flags));
        let mut coded = Vec::new();
        for class in self.classes.iter().filter(|class| class.alternatives.iter().any(all_hold)) {
            if class.is_fallback && !coded.is_empty() {
                continue;
            }
            for shared in &class.shared_forms {
                let form = word.strip_suffix(&shared.strip).map(|stem| [stem, &shared.added].concat());
                if let Some(form) = form.filter(|form| is_word(form) && forms.iter().all(|own| own.text != *form)) {
                    coded.extend(shared.codes.iter().map(|code| CodedForm {
                        form: form.clone(),
                        lemma: word.to_owned(),
                        code,
                    }));
                }
            }
            for form in forms {
                let mut fitting = class.rows.iter().filter_map(|row| Some((row, row.fit(form)?)));
                let Some((row, ending)) = fitting.find(|(row, _)| all_hold(&row.entry)) else { continue };
                let lemma = match &row.lemma_ending {
                    Some(own) => [&form.text[..form.text.len() - ending.len()], own].concat(),
                    None => word.to_owned(),
                };
                coded.extend(row.codes.iter().map(|code| CodedForm {
                    form: form.text.clone(),
                    lemma: lemma.clone(),
                    code,
                }));
            }
        }
        coded
    }
}
