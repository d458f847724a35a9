//! Follows `load`s, gathers the instructions, and checks that every rule name is declared.

use std::collections::hash_map::Entry;
use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use super::plan::Plan;
use super::threading::{self, Node, SUCCEEDED};
use super::{CodeTable, Filter, Grammar, Rule, RuleId};
use crate::source::{Diagnostic, Error, Source, Sources, Span};
use crate::symbol::Symbol;
use crate::syntax::rule_file::{self, Parsed};
use crate::syntax::tree::{ExprId, InputKind, Item, Name};

struct Definition {
    name: Name,
    filter: Option<ExprId>,
    body: ExprId,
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
    error_messages: FxHashMap<Symbol, (String, Span)>,
    phrase_words: Option<bool>,
    goal: Option<Symbol>,
    input: Option<InputKind>,
    /// A file could not be read, so a rule that seems undeclared may not be.
    incomplete: bool,
}

pub type ReadFile<'a> = &'a dyn Fn(&Path) -> Result<Source, Diagnostic>;

pub fn load(read: ReadFile<'_>, rules: Source, path: &Path, codes: Source) -> Result<Grammar, Error> {
    let mut loader = Loader::default();
    loader.parsed.exprs = threading::endings();
    loader.open_file(rules, path);
    while let Some(file) = loader.open.last_mut() {
        match file.items.next() {
            Some(item) => loader.carry_out(item, read),
            None => drop(loader.open.pop()),
        }
    }
    let file = loader.sources.add(codes);
    let codes = CodeTable::read(loader.sources.get(file), file, &loader.rule_ids, &mut loader.parsed);
    loader.check_references();
    Error::check(std::mem::take(&mut loader.parsed.errors))?;
    Ok(loader.finish(codes))
}

fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}

impl Loader {
    fn open_file(&mut self, source: Source, path: &Path) {
        let file = self.sources.add(source);
        let items = rule_file::parse(self.sources.get(file), file, &mut self.parsed).into_iter();
        self.seen.insert(identity(path));
        self.open.push(OpenFile { path: path.to_owned(), identity: identity(path), items });
    }

    fn carry_out(&mut self, item: Item, read: ReadFile<'_>) {
        match item {
            Item::Load { path, span } => self.load_file(&path, span, read),
            Item::PhraseWords(on) => self.phrase_words = Some(on),
            Item::Goal(goal) => self.goal = Some(goal),
            Item::Input(kind) => self.input = Some(kind),
            Item::Rule { name, filter, body } => match self.rule_ids.entry(name.symbol) {
                Entry::Occupied(first) => {
                    let first = self.definitions[first.get().0 as usize].name.span;
                    self.defined_twice("rule", name, first);
                }
                Entry::Vacant(entry) => {
                    entry.insert(RuleId(self.definitions.len() as u32));
                    self.definitions.push(Definition { name, filter, body });
                }
            },
            Item::ErrorMessage { code, message } => match self.error_messages.get(&code.symbol) {
                Some((known, first)) if *known != message => self.defined_twice("error code", code, *first),
                _ => drop(self.error_messages.insert(code.symbol, (message, code.span))),
            },
        }
    }

    fn defined_twice(&mut self, kind: &str, name: Name, first: Span) {
        let message = format!("the {kind} `{}` is defined twice", self.parsed.interner.symbols().text(name.symbol));
        let note = format!("the first definition is at {}", self.sources.locate(first));
        self.parsed.errors.push(self.sources.error(name.span, message).note(note));
    }

    fn load_file(&mut self, name: &str, span: Span, read: ReadFile<'_>) {
        let folder = self.open.last().and_then(|loading| loading.path.parent());
        let path = folder.unwrap_or(Path::new("")).join(name);
        let identity = identity(&path);
        if let Some(first) = self.open.iter().position(|file| file.identity == identity) {
            let cycle = self.open[first..].iter().map(|file| &file.path).chain([&path]);
            let cycle: Vec<String> = cycle.map(|path| path.display().to_string()).collect();
            let error = self.sources.error(span, "these files load each other in a cycle");
            self.parsed.errors.push(error.note(cycle.join(" loads ")));
        } else if !self.seen.contains(&identity) {
            match read(&path) {
                Ok(source) => self.open_file(source, &path),
                Err(error) => {
                    self.incomplete = true;
                    let error = error.at(self.sources.locate(span));
                    self.parsed.errors.push(error.hint("`load` is relative to the file that it stands in"));
                }
            }
        }
    }

    fn check_references(&mut self) {
        if self.incomplete {
            return;
        }
        let symbols = self.parsed.interner.symbols();
        let declared: FxHashSet<Symbol> = self.parsed.declared.iter().map(|name| name.symbol).collect();
        let mut reported = FxHashSet::default();
        for name in &self.parsed.references {
            if declared.contains(&name.symbol) || !reported.insert(name.symbol) {
                continue;
            }
            let text = symbols.text(name.symbol);
            let mut error = self.sources.error(name.span, format!("no rule is named `{text}`"));
            if self.parsed.errors.len() < Error::MOST_SHOWN {
                let keywords = ["advance", "store", "minorstore", "process", "majorprocess", "continue", "failure"];
                let known = declared.iter().map(|&rule| symbols.text(rule)).chain(keywords.map(Into::into));
                error = error.suggest(&text, known);
            }
            self.parsed.errors.push(error);
        }
    }

    fn finish(self, codes: CodeTable) -> Grammar {
        let roots = self.definitions.iter().flat_map(|rule| rule.filter.into_iter().chain([rule.body]));
        let links = threading::thread(&self.parsed.exprs, roots);
        let nodes: Vec<Node> =
            links.into_iter().zip(self.parsed.exprs).map(|(links, expr)| links.attach(expr)).collect();
        let rules = (0..).zip(&self.definitions).map(|(id, rule)| resolve(RuleId(id), rule, &nodes)).collect();
        let mut grammar = Grammar {
            plan: Plan::default(),
            sources: self.sources,
            interner: self.parsed.interner,
            nodes,
            rules,
            rule_ids: self.rule_ids,
            codes,
            error_messages: self.error_messages.into_iter().map(|(code, (message, _))| (code, message)).collect(),
            goal: self.goal,
            input: self.input,
            phrase_words: self.phrase_words.unwrap_or(true),
        };
        grammar.plan = Plan::of(&grammar);
        grammar
    }
}

fn resolve(id: RuleId, definition: &Definition, nodes: &[Node]) -> Rule {
    let node = |id: ExprId| &nodes[id.0 as usize];
    let filter_entry = definition.filter.map_or(SUCCEEDED, |filter| node(filter).entry);
    let mentions_zero = threading::subtree(nodes, definition.body)
        .any(|id| node(id).expr.terms().any(|term| term.parameters().any(|number| number == 0)));
    Rule {
        id,
        name: definition.name.symbol,
        span: definition.name.span,
        filter: Filter { rule: id, entry: filter_entry, class: node(filter_entry).class },
        filter_tree: definition.filter,
        body: definition.body,
        entry: node(definition.body).entry,
        first_parameter: if mentions_zero { 0 } else { 1 },
    }
}
