//! The words of an Apertium analyser, and their import.

use std::path::Path;
use std::process::Command;

use rustc_hash::FxHashMap;

use super::transducer::Transducer;
use super::{HOMOGRAPH_NUMBERS, Reading, find_unquoted};
use crate::lexicon::{LexiconBuilder, TagMap};
use crate::source::{Diagnostic, Severity};
use crate::syntax::unescape;

const PRINTER: &str = "lt-print";
const BETWEEN_SECTIONS: &str = "--";
/// An analyser lists each word again with this tag, for its use as the end of a compound.
const END_OF_COMPOUND: &str = "<compound-R>";

pub struct Analyser {
    name: String,
    sections: Vec<Transducer>,
}

impl Analyser {
    /// Runs `lt-print`. Fails if the analyser has more than `most_entries` besides its patterns.
    pub fn read(path: &Path, most_entries: usize) -> Result<Analyser, Diagnostic> {
        let name = path.display().to_string();
        let printed = print(path)?;
        let lines: Vec<&str> = printed.iter().flat_map(|text| text.lines()).collect();
        let sections: Option<Vec<Transducer>> =
            lines.split(|line| *line == BETWEEN_SECTIONS).map(Transducer::parse).collect();
        let entries = sections.iter().flatten().map(Transducer::paths).fold(0, usize::saturating_add);
        match sections {
            Some(_) if entries > most_entries => {
                Err(Diagnostic::error(format!("{name} lists more than {most_entries} entries"))
                    .hint("raise the limit with `--max-entries`"))
            }
            Some(sections) if entries > 0 => Ok(Analyser { name, sections }),
            _ => Err(Diagnostic::error(format!("`{PRINTER}` finds no words in {name}"))
                .hint("an analyser's name ends in `.automorf.bin`")),
        }
    }

    /// Tells of the patterns, if it has any.
    pub fn remark(&self) -> Option<Diagnostic> {
        let message =
            format!("{} has endless patterns, such as for numbers and acronyms, which are left out", self.name);
        self.sections.iter().any(|it| it.had_patterns).then(|| Diagnostic::error(message).with_severity(Severity::Note))
    }

    /// Gives each form with its lemma, and its tags as they are written. Entries of several words or parts are left out.
    pub fn for_each_word(&self, mut visit: impl FnMut(&str, &str, &str)) {
        for section in &self.sections {
            section.for_each_path(&mut |form, reading| {
                let Some((lemma, tags)) = find_unquoted(reading, "<").map(|at| reading.split_at(at)) else { return };
                let has_one_part = tags.split_terminator('>').all(|tag| tag.starts_with('<'));
                let is_one_word = |text: &str| !text.is_empty() && !text.contains(' ');
                if has_one_part && is_one_word(form) && is_one_word(lemma) && !tags.contains(END_OF_COMPOUND) {
                    visit(
                        form,
                        &unescape(lemma.strip_suffix(HOMOGRAPH_NUMBERS).filter(|it| !it.is_empty()).unwrap_or(lemma)),
                        tags,
                    );
                }
            });
        }
    }
}

/// `None` if the program fails.
fn print(analyser: &Path) -> Result<Option<String>, Diagnostic> {
    // A name that starts with `-` must not be taken for a flag.
    let mut command = Command::new(PRINTER);
    command.arg("--hfst").arg(Path::new(".").join(analyser)).env("LC_ALL", "C.UTF-8");
    let output = command.output().map_err(|error| match error.kind() {
        std::io::ErrorKind::NotFound => {
            Diagnostic::error(format!("the program `{PRINTER}` is missing; it comes with the package `lttoolbox-dev`"))
                .hint("on Debian or Ubuntu: `sudo apt install lttoolbox-dev`")
        }
        _ => Diagnostic::io("run", PRINTER, &error),
    })?;
    Ok(String::from_utf8(output.stdout).ok().filter(|_| output.status.success()))
}

impl LexiconBuilder {
    pub(crate) fn import_apertium(&mut self, analyser: &Analyser, mapping: &TagMap) -> Result<(), Diagnostic> {
        let mut codes_of_tags: FxHashMap<String, Vec<&str>> = FxHashMap::default();
        let before = self.analyses();
        analyser.for_each_word(|form, lemma, tags| {
            if !codes_of_tags.contains_key(tags) {
                codes_of_tags.insert(tags.to_owned(), mapping.codes(&Reading::parse(tags).tags));
            }
            codes_of_tags[tags].iter().for_each(|code| self.add(form, lemma, code));
        });
        if self.analyses() == before {
            return Err(Diagnostic::error(format!("the tag mapping gives no word of {} a code", analyser.name)));
        }
        self.warnings.extend(analyser.remark());
        Ok(())
    }
}
