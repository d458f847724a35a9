//! Follows `load`s, and gathers the instructions.

mod link;
mod names;

use std::collections::hash_map::Entry;
use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use super::declarations::Declarations;
use super::dictionary::Dictionaries;
use super::sets::Sets;
use super::{CodeTable, Grammar, RuleId, threading};
use crate::fs::Side;
use crate::source::{Diagnostic, Error, Files, Source, Sources, Span};
use crate::symbol::Symbol;
use crate::syntax::code_table::without_spreadsheet_marks;
use crate::syntax::rule_file::{self, Parsed};
use crate::syntax::tree::{Beam, Expr, ExprId, InputKind, Item, Located, Name, NamedCost, State, Step, Term};

/// Room that is never used costs nothing, but to grow is to copy.
const EXPRS_RESERVED: usize = 10_000;
const SYMBOLS_RESERVED: usize = 3000;

struct Definition {
    name: Name,
    filter: Option<ExprId>,
    body: ExprId,
    dictionary: Option<RuleId>,
}

/// A file whose instructions are being carried out.
struct OpenFile {
    /// As the user would name it; empty for text that is in no file.
    path: PathBuf,
    identity: PathBuf,
    items: std::vec::IntoIter<Item>,
}

#[derive(Default)]
struct Loader {
    sources: Sources,
    parsed: Parsed,
    open: Vec<OpenFile>,
    seen: FxHashSet<PathBuf>,
    definitions: Vec<Definition>,
    rule_ids: FxHashMap<Symbol, RuleId>,
    sets: Sets,
    costs: Declarations<NamedCost>,
    states: Declarations<State>,
    error_messages: FxHashMap<Symbol, (String, Span)>,
    phrase_words: Option<bool>,
    goal: Option<Symbol>,
    beam: Option<Beam>,
    reduces_terms: bool,
    input: Option<InputKind>,
    folds_case: bool,
    dictionaries: Dictionaries,
    properties: FxHashMap<[Symbol; 3], Symbol>,
    /// A file could not be read, so a rule that seems undeclared may not be.
    incomplete: bool,
}

type ReadFile<'a> = &'a dyn Fn(&Path) -> Result<Source, Diagnostic>;

impl Grammar {
    /// `rules` is the file at `path`. `read` gives the rule text of each file of `files` that it loads.
    pub(crate) fn from_sources(
        files: &Files<'_>,
        read: ReadFile<'_>,
        path: &Path,
        rules: Source,
        codes: Source,
    ) -> Result<Grammar, Error> {
        let mut loader = Loader::default();
        loader.parsed.exprs = threading::endings();
        loader.parsed.exprs.reserve(EXPRS_RESERVED);
        loader.parsed.interner.reserve(SYMBOLS_RESERVED);
        loader.open_file(rules, path, files.identity(path));
        loader.finish(files, read, codes)
    }

    /// For a rule file that need not be read, since `parsed` and `items` are what it holds.
    pub(crate) fn from_items(rules: Source, parsed: Parsed, items: Vec<Item>, codes: Source) -> Result<Grammar, Error> {
        let (mut loader, files) = (Loader { parsed, ..Loader::default() }, Files::on_disk());
        loader.sources.add(rules);
        loader.open.push(OpenFile { path: PathBuf::new(), identity: PathBuf::new(), items: items.into_iter() });
        loader.finish(&files, &|path| files.source(path), codes)
    }
}

impl Loader {
    fn finish(mut self, files: &Files<'_>, read: ReadFile<'_>, codes: Source) -> Result<Grammar, Error> {
        while let Some(file) = self.open.last_mut() {
            match file.items.next() {
                Some(item) => self.carry_out(item, files, read),
                None => drop(self.open.pop()),
            }
        }
        let file = self.sources.add(without_spreadsheet_marks(codes));
        let codes = CodeTable::read(self.sources.get(file), file, &self.rule_ids, self.folds_case, &mut self.parsed);
        self.add_sets_in_place();
        self.check_names();
        Error::check(std::mem::take(&mut self.parsed.errors))?;
        Ok(self.link(codes))
    }

    fn open_file(&mut self, source: Source, path: &Path, identity: PathBuf) {
        let file = self.sources.add(source);
        let items = rule_file::parse(self.sources.get(file), file, &mut self.parsed).into_iter();
        self.seen.insert(identity.clone());
        self.open.push(OpenFile { path: path.to_owned(), identity, items });
    }

    fn carry_out(&mut self, item: Item, files: &Files<'_>, read: ReadFile<'_>) {
        match item {
            Item::Load { path, span } => self.load_file(&path, span, files, read),
            Item::PhraseWords(on) => self.phrase_words = Some(on),
            Item::FoldCase(on) => self.folds_case = on,
            Item::Entry { dictionary, string, name, body } => self.add_entry(dictionary, &string, name, body),
            Item::Properties { table, owners, values } => {
                owners.into_iter().for_each(|owner| self.add_properties(table, owner, &values));
            }
            Item::Set { name, members } => self.add_set(name, members),
            Item::Cost(cost) => match self.costs.named(cost.name.symbol) {
                Some(first) => self.defined_twice("cost", cost.name, first.name.span),
                None => self.costs.add(cost.name.symbol, cost),
            },
            Item::State(state) => self.add_state(state),
            Item::Terms(on) => self.reduces_terms = on,
            Item::Goal(goal) => self.goal = Some(goal),
            Item::Beam(beam) => self.beam = Some(beam),
            Item::Input(kind) => self.input = Some(kind),
            Item::Rule { name, filter, body } => match self.rule_ids.entry(name.symbol) {
                Entry::Occupied(first) => {
                    let first = self.definitions[first.get().0 as usize].name.span;
                    self.defined_twice("rule", name, first);
                }
                Entry::Vacant(entry) => {
                    entry.insert(RuleId(self.definitions.len() as u32));
                    self.definitions.push(Definition { name, filter, body, dictionary: None });
                }
            },
            Item::ErrorMessage { code, message } => match self.error_messages.get(&code.symbol) {
                Some((known, first)) if *known != message => self.defined_twice("error code", code, *first),
                _ => drop(self.error_messages.insert(code.symbol, (message, code.span))),
            },
        }
    }

    /// A dictionary is a rule that searches, with the filter `char`. Its first entry makes it.
    fn add_entry(&mut self, dictionary: Name, string: &str, name: Name, body: ExprId) {
        let id = *self.rule_ids.entry(dictionary.symbol).or_insert_with(|| {
            let filter = Expr::Test(Term::Path(Some(Side::Passive), Step::Attribute(Symbol::CHAR).into()));
            let [filter, body] = [filter, Expr::Search(self.dictionaries.add_state())].map(|expr| {
                self.parsed.exprs.push(Located { expr, span: dictionary.span, height: 1 });
                ExprId(self.parsed.exprs.len() as u32 - 1)
            });
            self.definitions.push(Definition { name: dictionary, filter: Some(filter), body, dictionary: None });
            RuleId(self.definitions.len() as u32 - 1)
        });
        let first = &self.definitions[id.0 as usize];
        let Expr::Search(root) = self.parsed.exprs[first.body.0 as usize].expr else {
            return self.defined_twice("rule", dictionary, first.name.span);
        };
        self.dictionaries.add_entry(root, string, RuleId(self.definitions.len() as u32));
        self.definitions.push(Definition { name, filter: None, body, dictionary: Some(id) });
    }

    fn add_set(&mut self, name: Name, members: Vec<Name>) {
        let Some(first) = self.sets.named(name.symbol) else { return self.sets.add(name, members, false) };
        let error = self.second_definition("set", name, first.name.span);
        self.parsed.errors.push(error.hint("list all the members in one `defset`, or rename one of the two"));
    }

    /// Those that are written alike have one name, and are one set.
    fn add_sets_in_place(&mut self) {
        for (name, members) in std::mem::take(&mut self.parsed.sets_in_place) {
            if self.sets.named(name.symbol).is_none() {
                self.sets.add(name, members, true);
            }
        }
    }

    fn add_state(&mut self, state: State) {
        let mut first_places = FxHashMap::default();
        for attribute in &state.attributes {
            let first = *first_places.entry(attribute.name.symbol).or_insert(attribute.name.span);
            if first != attribute.name.span {
                self.defined_twice("attribute", attribute.name, first);
            }
        }
        match self.states.named(state.name.symbol) {
            Some(first) => self.defined_twice("state", state.name, first.name.span),
            None => self.states.add(state.name.symbol, state),
        }
    }

    fn add_properties(&mut self, table: Symbol, owner: Name, values: &[(Symbol, Symbol)]) {
        for &(property, value) in values {
            if self.properties.insert([table, owner.symbol, property], value).is_some_and(|old| old != value) {
                let name = self.parsed.interner.symbols().text(property);
                let error = self.sources.error(owner.span, format!("this already has another value for `{name}`"));
                self.parsed.errors.push(error);
            }
        }
    }

    fn defined_twice(&mut self, kind: &str, name: Name, first: Span) {
        self.parsed.errors.push(self.second_definition(kind, name, first));
    }

    fn second_definition(&self, kind: &str, name: Name, first: Span) -> Diagnostic {
        let message = format!("the {kind} `{}` is defined twice", self.parsed.interner.symbols().text(name.symbol));
        let note = format!("the first definition is at {}", self.sources.locate(first));
        self.sources.error(name.span, message).note(note)
    }

    fn load_file(&mut self, name: &str, span: Span, files: &Files<'_>, read: ReadFile<'_>) {
        let folder = self.open.last().and_then(|loading| loading.path.parent());
        let path = folder.unwrap_or(Path::new("")).join(name);
        let identity = files.identity(&path);
        if let Some(first) = self.open.iter().position(|file| file.identity == identity) {
            let cycle = self.open[first..].iter().map(|file| &file.path).chain([&path]);
            let cycle: Vec<String> = cycle.map(|path| path.display().to_string()).collect();
            let error = self.sources.error(span, "these files load each other in a cycle");
            self.parsed.errors.push(error.note(cycle.join(" loads ")));
        } else if !self.seen.contains(&identity) {
            match read(&path) {
                Ok(source) => self.open_file(source, &path, identity),
                Err(error) => {
                    self.incomplete = true;
                    let error = error.at(self.sources.locate(span));
                    self.parsed.errors.push(error.hint("`load` is relative to the file that it stands in"));
                }
            }
        }
    }
}
