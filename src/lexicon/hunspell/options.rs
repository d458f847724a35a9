//! Tells of the options of an `.aff` file that the import does not follow.

use crate::source::{Diagnostic, Severity, Source};

const FOLLOWED: &str = "SET FLAG AF PFX SFX NEEDAFFIX PSEUDOROOT ONLYINCOMPOUND NOSUGGEST FORBIDDENWORD COMPOUNDFLAG \
                        COMPOUNDBEGIN COMPOUNDMIDDLE COMPOUNDEND COMPOUNDLAST COMPOUNDRULE";
/// What these switch on always holds.
const ALWAYS_ON: &str = "FULLSTRIP CHECKCOMPOUNDTRIPLE SIMPLIFIEDTRIPLE";
/// These steer Hunspell's suggestions and analyses, or describe the file. They make no word right or wrong.
const HARMLESS: &str = "TRY KEY REP MAP PHONE OCONV NOSPLITSUGS NONGRAMSUGGEST MAXCPDSUGS MAXNGRAMSUGS MAXDIFF \
                        ONLYMAXDIFF SUGSWITHDOTS SUBSTANDARD WARN AM LEMMA_PRESENT NAME HOME VERSION";

/// More than Hunspell has.
const MOST_NAMED: usize = 100;

fn has(list: &str, name: &str) -> bool {
    list.split(' ').any(|own| own == name)
}

/// A warning of those that change which words are right, an unknown one included, and a note of the others.
pub fn unread_options(affixes: &Source) -> Vec<Diagnostic> {
    let (mut ignored, mut always_on, mut harmless) = (Vec::new(), Vec::new(), Vec::new());
    let mut first_ignored = None;
    for (offset, line) in affixes.lines() {
        let name = line.split_whitespace().next().unwrap_or_default();
        let is_option = name.len() > 1 && name.chars().all(|it| it.is_ascii_uppercase() || it == '_');
        let group = match name {
            _ if !is_option || has(FOLLOWED, name) => continue,
            _ if has(ALWAYS_ON, name) => &mut always_on,
            _ if has(HARMLESS, name) => &mut harmless,
            _ => {
                first_ignored.get_or_insert(offset..offset + line.len());
                &mut ignored
            }
        };
        if group.len() < MOST_NAMED && !group.contains(&name) {
            group.push(name);
        }
    }
    let listed = |names: &[&str]| format!("`{}` {}", names.join("`, `"), if names.len() == 1 { "is" } else { "are" });
    let warning = first_ignored.map(|range| {
        let warning = affixes.error(range, format!("{} not followed", listed(&ignored))).into_warning();
        warning.note("so some words may be judged otherwise than by Hunspell")
    });
    let note = |names: &[&str], what: &str| {
        let message = format!("in {}, {} {what}", affixes.name, listed(names));
        (!names.is_empty()).then(|| Diagnostic::error(message).with_severity(Severity::Note))
    };
    let harmless = note(&harmless, "not read, which makes no word right or wrong");
    [warning, harmless, note(&always_on, "always on")].into_iter().flatten().collect()
}
