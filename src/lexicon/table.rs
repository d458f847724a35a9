//! A lexicon as people write it: rows of form, lemma and code, and perhaps features.

use std::borrow::Cow;
use std::ops::Range;
use std::path::Path;

use rustc_hash::FxHashMap;

use super::LexiconBuilder;
use super::features::{Features, is_empty_cell};
use super::heading::{Heading, RowCells};
use super::rows::{CodeId, Word};
use super::rules::Rules;
use crate::source::{Diagnostic, Error, Files, Source, plural, table_cells, three_plain_cells, words};

/// Version 2 added features, and headers with other columns.
const VERSION: u64 = 2;

struct Reader<'a> {
    source: &'a Source,
    builder: &'a mut LexiconBuilder,
    paradigms: FxHashMap<String, Vec<CodeId>>,
    /// Those of the latest row with a paradigm. `None` is one that does not exist.
    forms: Vec<Option<Word>>,
    is_closed: bool,
    has_rows: bool,
    /// `None` unless it names other columns than the usual three.
    heading: Option<Heading>,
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
        let mut reader =
            Reader { source, builder: self, paradigms, forms, is_closed: false, has_rows: false, heading: None };
        let faults = source.lines().filter_map(|(offset, line)| reader.line(line, offset).err());
        Error::check(faults.take(2 * Error::MOST_SHOWN).collect())
    }
}

impl Reader<'_> {
    fn line(&mut self, line: &str, offset: usize) -> Result<(), Diagnostic> {
        let range = offset..offset + line.len();
        // Nearly all lines are such rows, and need none of the tests below.
        if self.has_rows
            && self.heading.is_none()
            && let Some([form, lemma, codes]) = three_plain_cells(line)
            && !matches!(form.as_bytes(), [b'#' | b'%', ..])
        {
            return self.row(without_escape(form), without_escape(lemma), codes, &Features::default(), range);
        }
        if line.starts_with("# ") {
            return Ok(());
        }
        let (source, cells) = (self.source, table_cells(line));
        let fault = |message: &str| source.error(offset..offset + line.len(), message);
        if cells.is_empty() || (offset == 0 && cells.len() == 1 && cells[0].starts_with("sep=")) {
            return Ok(());
        }
        let (first, row) = match &self.heading {
            Some(heading) => (heading.first_cell(line), heading.row(line).map_err(|message| fault(&message))),
            None => (cells[0].clone(), row_without_heading(line, &cells, &fault)),
        };
        let is_whole_row = row.is_ok() && (self.heading.is_some() || cells.len() == 3 || line.contains('='));
        let starts = |sign: char| first.starts_with(sign) && (first.len() > 1 || !is_whole_row);
        // A comment of three words does not end with a code.
        let has_codes = |row: &RowCells<'_>| line.contains('\t') || !row.codes.contains(char::is_lowercase);
        match &row {
            // A row that was commented out has no `#` in its lemma.
            Ok(row) if is_hashtag(&row.form) && is_hashtag(&row.lemma) && has_codes(row) => {
                return self.row(&row.form, &row.lemma, &row.codes, &row.features, range);
            }
            Ok(row) if is_hashtag(&first) && has_codes(row) && Heading::parse(&line.replacen('#', "", 1)).is_none() => {
                let hint = format!("write `\\{first}` for a word, and `# {}` for a comment", &first[1..]);
                self.builder.warnings.push(fault("this row is taken for a comment").into_warning().hint(hint));
                return Ok(());
            }
            _ if starts('#') => return Ok(()),
            _ if starts('%') => return self.directive(&cells.join(" "), range),
            _ => {}
        }
        if !self.has_rows
            && let Some(heading) = Heading::parse(line)
        {
            self.heading = Some(heading.map_err(|message| fault(&message))?).filter(|heading| !heading.is_plain());
            return Ok(());
        }
        let may_be_title = !self.has_rows && self.heading.is_none() && cells.len() < 3;
        let row =
            row.map_err(|error| if may_be_title { error.hint("if it is a title, start it with `# `") } else { error })?;
        self.has_rows = true;
        self.row(without_escape(&row.form), without_escape(&row.lemma), &row.codes, &row.features, range)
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

    fn row(
        &mut self,
        forms: &str,
        lemma: &str,
        codes: &str,
        features: &Features,
        range: Range<usize>,
    ) -> Result<(), Diagnostic> {
        let lemma = self.builder.rows.add_word(lemma);
        let Some(paradigm) = self.paradigms.get(codes) else {
            self.plain_row(forms, &lemma, codes, features, &range);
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
            Row { source: self.source, range: &range, lemma: &lemma, features }.add(self.builder, form, code);
            if self.is_closed {
                self.builder.rows.add(form, form, CodeId::CLOSED);
            }
        }
        Ok(())
    }

    /// One form, which may be of several words, with any number of codes.
    fn plain_row(&mut self, form: &str, lemma: &Word, codes: &str, features: &Features, range: &Range<usize>) {
        let is_one_word = words(form).next().map(str::len) == Some(form.len());
        let form = match is_one_word {
            true => self.builder.rows.add_word(form),
            false => self.builder.rows.add_word(&words(form).collect::<Vec<_>>().join(" ")),
        };
        let mut has_analysis = false;
        for code in words(codes) {
            let code = self.builder.rows.code_id(code);
            has_analysis |= Row { source: self.source, range, lemma, features }.add(self.builder, &form, code);
        }
        if self.is_closed {
            self.builder.rows.add(&form, &form, CodeId::CLOSED);
        }
        if has_analysis && !is_one_word {
            self.builder.rows.mark_starts(&form);
        }
    }
}

/// What all forms and codes of one line share.
struct Row<'a> {
    source: &'a Source,
    range: &'a Range<usize>,
    lemma: &'a Word,
    features: &'a Features,
}

impl Row<'_> {
    /// Returns whether it is an analysis.
    #[inline(always)]
    fn add(&self, builder: &mut LexiconBuilder, form: &Word, code: CodeId) -> bool {
        note_use(builder, self.source, code, self.range);
        if self.features.is_empty() || !code.is_analysis() {
            return builder.add_row(form, self.lemma, code);
        }
        for stored in self.features.after(&builder.rows.code(code).name) {
            let code = builder.rows.code_id(&stored);
            note_use(builder, self.source, code, self.range);
            builder.add_row(form, self.lemma, code);
        }
        true
    }
}

/// A form, a lemma, codes, and any cells of features.
fn row_without_heading<'a>(
    line: &str,
    cells: &[Cow<'a, str>],
    fault: &dyn Fn(&str) -> Diagnostic,
) -> Result<RowCells<'a>, Diagnostic> {
    if let [form, lemma, codes, further @ ..] = cells
        && [form, lemma, codes].iter().all(|cell| !cell.is_empty())
        && further.iter().all(|cell| cell.contains('=') || is_empty_cell(cell))
    {
        let mut features = Features::default();
        further.iter().try_for_each(|cell| features.add_pairs(cell)).map_err(|message| fault(&message))?;
        return Ok(RowCells { form: form.clone(), lemma: lemma.clone(), codes: codes.clone(), features });
    }
    let filled = cells.iter().filter(|cell| !cell.is_empty()).count();
    let hint = match (line.trim().contains('\t'), filled > 3) {
        (false, false) => "put tabs between them",
        (false, true) => {
            "put tabs between them; write further cells as `name=value`, or name the columns in a header that has `form`, `lemma` and `code`"
        }
        (true, true) => {
            "write further cells as `name=value`, or name the columns in a header that has `form`, `lemma` and `code`"
        }
        (true, false) => "fill in all three, with a tab after the form and after the lemma",
    };
    Err(fault(&format!("expected a form, a lemma and a code, found {}", plural(filled, "cell"))).hint(hint))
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
