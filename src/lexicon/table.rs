//! A lexicon as people write it: rows of form, lemma and code.

use std::ops::Range;
use std::path::Path;

use rustc_hash::FxHashMap;

use super::LexiconBuilder;
use super::rows::{CodeId, Word};
use super::rules::Rules;
use crate::source::{Diagnostic, Error, Files, Source, plural, table_cells, three_plain_cells, words};

const VERSION: u64 = 1;

struct Reader<'a> {
    source: &'a Source,
    builder: &'a mut LexiconBuilder,
    paradigms: FxHashMap<String, Vec<CodeId>>,
    /// Those of the latest row with a paradigm. `None` is one that does not exist.
    forms: Vec<Option<Word>>,
    is_closed: bool,
    has_rows: bool,
}

impl LexiconBuilder {
    /// Adds the rows of a table.
    pub fn add_table(&mut self, path: impl AsRef<Path>, files: &Files<'_>) -> Result<(), Error> {
        let bytes = files.bytes(path.as_ref())?;
        if super::compiled::is_compiled(&bytes) {
            return Err(Diagnostic::error(format!("{} is compiled already", files.name(path.as_ref()))).into());
        }
        self.add_source(&files.decode(path.as_ref(), &bytes)?)
    }

    pub(crate) fn add_source(&mut self, source: &Source) -> Result<(), Error> {
        let (paradigms, forms) = Default::default();
        let mut reader = Reader { source, builder: self, paradigms, forms, is_closed: false, has_rows: false };
        let faults = source.lines().filter_map(|(offset, line)| reader.line(line, offset).err());
        Error::check(faults.take(2 * Error::MOST_SHOWN).collect())
    }
}

impl Reader<'_> {
    fn line(&mut self, line: &str, offset: usize) -> Result<(), Diagnostic> {
        // Nearly all lines are such rows, and need none of the tests below.
        if self.has_rows
            && let Some([form, lemma, codes]) = three_plain_cells(line)
            && !matches!(form.as_bytes(), [b'#' | b'%', ..])
        {
            return self.row(without_escape(form), without_escape(lemma), codes, offset..offset + line.len());
        }
        if line.starts_with("# ") {
            return Ok(());
        }
        let cells = table_cells(line);
        let fault = |message: &str| self.source.error(offset..offset + line.len(), message);
        let starts = |sign: char| cells[0].starts_with(sign) && (cells[0].len() > 1 || cells.len() != 3);
        // A comment of three words does not end with a code.
        let has_codes = |last: &str| line.contains('\t') || !last.contains(char::is_lowercase);
        match &cells[..] {
            [] => Ok(()),
            [first] if offset == 0 && first.starts_with("sep=") => Ok(()),
            // A row that was commented out has no `#` in its lemma.
            [form, lemma, codes] if is_hashtag(form) && is_hashtag(lemma) && has_codes(codes) => {
                self.row(form, lemma, codes, offset..offset + line.len())
            }
            [form, lemma, codes] if is_hashtag(form) && has_codes(codes) && !is_heading(&form[1..], lemma) => {
                let hint = format!("write `\\{form}` for a word, and `# {}` for a comment", &form[1..]);
                self.builder.warnings.push(fault("this row is taken for a comment").into_warning().hint(hint));
                Ok(())
            }
            _ if starts('#') => Ok(()),
            _ if starts('%') => self.directive(&cells.join(" "), offset..offset + line.len()),
            [form, lemma, _] if !self.has_rows && is_heading(form, lemma) => Ok(()),
            [form, lemma, codes] if !form.is_empty() && !lemma.is_empty() => {
                self.has_rows = true;
                self.row(without_escape(form), without_escape(lemma), codes, offset..offset + line.len())
            }
            _ => {
                let filled = cells.iter().filter(|cell| !cell.is_empty()).count();
                let hint = match (line.trim().contains('\t'), filled > 3) {
                    (false, _) => "put tabs between them",
                    (true, true) => "remove the other columns; spaces part the codes of one row",
                    (true, false) => "fill in all three, with a tab after the form and after the lemma",
                };
                Err(fault(&format!("expected a form, a lemma and a code, found {}", plural(filled, "cell"))).hint(hint))
            }
        }
    }

    fn directive(&mut self, line: &str, range: Range<usize>) -> Result<(), Diagnostic> {
        match line.split_whitespace().collect::<Vec<_>>()[..] {
            ["%version", version] if version.parse::<u64>().is_ok() => match version.parse() {
                Ok(version) if version > VERSION => return Err(self.source.newer_version(version, VERSION)),
                _ => {}
            },
            ["%closed"] => self.is_closed = true,
            ["%paradigm", name, ref codes @ ..] => {
                let codes = codes.iter().map(|code| self.builder.rows.code_id(code)).collect();
                self.paradigms.insert(name.to_owned(), codes);
            }
            _ => {
                let codes = Rules::default()
                    .add(line)
                    .map_err(|hint| self.source.error(range.clone(), "this is no directive").hint(hint))?;
                for code in codes {
                    let code = self.builder.rows.code_id(code);
                    note_use(self.builder, self.source, code, &range);
                }
                self.builder.add_directive(line);
            }
        }
        Ok(())
    }

    fn row(&mut self, forms: &str, lemma: &str, codes: &str, range: Range<usize>) -> Result<(), Diagnostic> {
        let lemma = self.builder.rows.add_word(lemma);
        let Some(paradigm) = self.paradigms.get(codes) else {
            self.plain_row(forms, &lemma, codes, &range);
            return Ok(());
        };
        self.forms.clear();
        for form in words(forms) {
            self.forms.push((form != "-").then(|| self.builder.rows.add_word(form)));
        }
        let given = self.forms.len();
        if given != paradigm.len() {
            let message =
                format!("the paradigm `{codes}` has {}, but this row has {given}", plural(paradigm.len(), "form"));
            return Err(self.source.error(range, message).hint("write `-` for a form that does not exist"));
        }
        for (form, &code) in self.forms.iter().zip(paradigm) {
            let Some(form) = form else { continue };
            note_use(self.builder, self.source, code, &range);
            self.builder.add_row(form, &lemma, code);
            if self.is_closed {
                self.builder.rows.add(form, form, CodeId::CLOSED);
            }
        }
        Ok(())
    }

    /// One form, which may be of several words, with any number of codes.
    fn plain_row(&mut self, form: &str, lemma: &Word, codes: &str, range: &Range<usize>) {
        let is_one_word = words(form).next().map(str::len) == Some(form.len());
        let form = match is_one_word {
            true => self.builder.rows.add_word(form),
            false => self.builder.rows.add_word(&words(form).collect::<Vec<_>>().join(" ")),
        };
        let mut has_analysis = false;
        for code in words(codes) {
            let code = self.builder.rows.code_id(code);
            note_use(self.builder, self.source, code, range);
            has_analysis |= self.builder.add_row(&form, lemma, code);
        }
        if self.is_closed {
            self.builder.rows.add(&form, &form, CodeId::CLOSED);
        }
        if has_analysis && !is_one_word {
            self.builder.rows.mark_starts(&form);
        }
    }
}

fn is_heading(form: &str, lemma: &str) -> bool {
    form.eq_ignore_ascii_case("form") && lemma.eq_ignore_ascii_case("lemma")
}

fn is_hashtag(cell: &str) -> bool {
    cell.strip_prefix('#').is_some_and(|word| word.starts_with(char::is_alphanumeric))
}

/// `\` lets a word start as a comment or a directive does.
fn without_escape(cell: &str) -> &str {
    cell.strip_prefix('\\').filter(|word| word.starts_with(['#', '%'])).unwrap_or(cell)
}

#[inline(always)]
fn note_use(builder: &mut LexiconBuilder, source: &Source, id: CodeId, range: &Range<usize>) {
    let code = builder.rows.code_mut(id);
    if code.first_use.is_none() && id != CodeId::FIRST_PART {
        code.first_use = Some(source.locate(range.clone()));
        code.is_used = true;
    }
}
