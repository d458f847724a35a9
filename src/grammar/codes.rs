//! The code table: what each input code stands for, and which rules it starts.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::RuleId;
use crate::source::{Diagnostic, FileId, Source, Span, plural};
use crate::symbol::Symbol;
use crate::syntax::code_table::{Line, lines};
use crate::syntax::rule_file::Parsed;
use crate::syntax::tree::Name;
use crate::syntax::unescape;

/// One line of a code: a reading of its own.
pub struct CodeLine {
    /// `word.cat` and then the columns; `None` is nil.
    pub features: Box<[(Symbol, Option<Symbol>)]>,
    pub rules: Box<[RuleId]>,
    pub span: Span,
}

pub struct Code {
    pub name: Name,
    pub lines: Vec<CodeLine>,
}

#[derive(Default)]
pub struct CodeTable {
    /// In the order of the file.
    pub codes: Vec<Code>,
    index: FxHashMap<Symbol, usize>,
}

impl CodeTable {
    #[inline]
    pub fn get(&self, code: Symbol) -> Option<&Code> {
        self.index.get(&code).map(|&index| &self.codes[index])
    }

    /// Faults go to `parsed.errors`, and the names of rules to `parsed.references`.
    pub fn read(
        source: &Source,
        file: FileId,
        rule_ids: &FxHashMap<Symbol, RuleId>,
        folds_case: bool,
        parsed: &mut Parsed,
    ) -> CodeTable {
        let mut reader = Reader {
            source,
            file,
            rule_ids,
            folds_case,
            parsed,
            table: CodeTable::default(),
            cluster: None,
            open: false,
        };
        for line in lines(source) {
            if let Err(error) = line.and_then(|(line, range)| reader.line(line, range)) {
                reader.parsed.errors.push(error);
            }
        }
        reader.close_code();
        reader.table
    }
}

struct Cluster {
    category: Symbol,
    columns: Vec<Symbol>,
    line: usize,
}

struct Reader<'a> {
    source: &'a Source,
    file: FileId,
    rule_ids: &'a FxHashMap<Symbol, RuleId>,
    folds_case: bool,
    parsed: &'a mut Parsed,
    table: CodeTable,
    cluster: Option<Cluster>,
    /// The last code was opened with `+`, and takes more lines.
    open: bool,
}

impl Reader<'_> {
    fn line(&mut self, line: Line, range: Range<usize>) -> Result<(), Diagnostic> {
        let (cells, rules) = match line {
            Line::Cluster { category, columns } => return self.begin_cluster(category, columns),
            Line::Row { cells, rules } => (cells, rules),
        };
        let Some(cluster) = &self.cluster else {
            let hint = "start with a line such as `:NOUN gender numb`, a word category and its columns";
            return Err(self.source.error(range, "this entry stands before the first cluster").hint(hint));
        };
        let width = cluster.columns.len();
        let has_plus = cells.get(1).is_some_and(|cell| &self.source.text[cell.clone()] == "+");
        let Some(rules) = rules else {
            if has_plus && cells.len() == 2 {
                return self.begin_code(cells[0].clone(), true);
            }
            let hint = "`!` ends the values, even when no rule follows it";
            return Err(self.source.error(range.end..range.end, "this entry has no `!`").hint(hint));
        };
        if cells.len() == width + 1 || (has_plus && cells.len() == width + 2) {
            self.begin_code(cells[0].clone(), cells.len() == width + 2)?;
        } else if !(self.open && cells.len() == width) {
            let values = plural(cells.len().saturating_sub(1), "value");
            let message = format!("this entry has {values}, but its cluster has {}", plural(width, "column"));
            let note = format!("the cluster starts on line {}", cluster.line);
            return Err(self.source.error(range, message).note(note).hint("write `nil` for a value that is left open"));
        }
        self.add_line(&cells[cells.len() - width..], rules, range);
        Ok(())
    }

    fn name(&mut self, range: Range<usize>) -> Name {
        let symbol = self.parsed.interner.intern(&unescape(&self.source.text[range.clone()]));
        Name { symbol, span: Span::new(self.file, range) }
    }

    /// For a column or a rule.
    fn folded_name(&mut self, range: Range<usize>) -> Name {
        if !self.folds_case {
            return self.name(range);
        }
        let symbol = self.parsed.interner.intern(&unescape(&self.source.text[range.clone()]).to_lowercase());
        Name { symbol, span: Span::new(self.file, range) }
    }

    fn begin_cluster(&mut self, category: Range<usize>, names: Vec<Range<usize>>) -> Result<(), Diagnostic> {
        self.close_code();
        let line = self.source.line_of(category.start);
        let columns: Vec<Symbol> = names.iter().map(|name| self.folded_name(name.clone()).symbol).collect();
        let mut seen = rustc_hash::FxHashSet::from_iter([Symbol::WORD_CAT]);
        let repeated = columns.iter().position(|&column| !seen.insert(column));
        self.cluster = Some(Cluster { category: self.name(category).symbol, columns, line });
        repeated.map_or(Ok(()), |index| {
            let name = names[index].clone();
            let message = format!("the cluster already has the attribute `{}`", &self.source.text[name.clone()]);
            Err(self.source.error(name, message))
        })
    }

    fn begin_code(&mut self, range: Range<usize>, open: bool) -> Result<(), Diagnostic> {
        self.close_code();
        self.open = open;
        let name = self.name(range.clone());
        let first = self.table.get(name.symbol).map(|first| self.source.line_of(first.name.span.range().start));
        self.table.index.entry(name.symbol).or_insert(self.table.codes.len());
        self.table.codes.push(Code { name, lines: Vec::new() });
        let Some(first) = first else { return Ok(()) };
        let code = &self.source.text[range.clone()];
        Err(self
            .source
            .error(range, format!("the code `{code}` is defined twice"))
            .note(format!("the first definition is on line {first}"))
            .hint(format!("a code with several readings starts with `{code} +`, and has a line for each")))
    }

    fn close_code(&mut self) {
        let last = self.table.codes.last().filter(|code| self.open && code.lines.is_empty());
        if let Some(code) = last {
            let error = self.source.error(code.name.span.range(), "no line of values follows this code");
            self.parsed.errors.push(error.hint("a line of values ends with `!` and its rules, if any"));
        }
        self.open = false;
    }

    fn add_line(&mut self, cells: &[Range<usize>], rule_names: Vec<Range<usize>>, range: Range<usize>) {
        let mut value =
            |cell: &Range<usize>| (&self.source.text[cell.clone()] != "nil").then(|| self.name(cell.clone()).symbol);
        let values: Vec<Option<Symbol>> = cells.iter().map(&mut value).collect();
        let names: Vec<Name> = rule_names.into_iter().map(|name| self.folded_name(name)).collect();
        let rules = names.iter().filter_map(|name| self.rule_ids.get(&name.symbol).copied()).collect();
        self.parsed.references.extend(names);
        if let (Some(cluster), Some(code)) = (&self.cluster, self.table.codes.last_mut()) {
            let columns = cluster.columns.iter().copied().zip(values);
            let features = std::iter::once((Symbol::WORD_CAT, Some(cluster.category))).chain(columns).collect();
            code.lines.push(CodeLine { features, rules, span: Span::new(self.file, range) });
        }
    }
}
