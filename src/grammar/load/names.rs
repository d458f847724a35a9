//! Checks that every name which a grammar uses is declared.

use rustc_hash::FxHashSet;

use super::Loader;
use crate::source::{Diagnostic, Error};
use crate::symbol::Symbol;
use crate::syntax::instructions::note_kind;
use crate::syntax::tree::Name;

/// A misspelt one is read as a call.
const OPERATIONS: [&str; 7] = ["advance", "store", "minorstore", "process", "majorprocess", "continue", "failure"];

/// One kind of name, and how a message tells of it.
struct Kind<'a> {
    noun: &'a str,
    declared: &'a [Name],
    used: &'a [Name],
    /// What else a name may be a misspelling of.
    keywords: &'a [&'a str],
    /// What follows the name in its declaration, if a hint is to show that.
    declaration: Option<&'a str>,
}

impl Loader {
    pub(super) fn check_names(&mut self) {
        if self.incomplete {
            return;
        }
        let mut errors = std::mem::take(&mut self.parsed.errors);
        let parsed = &self.parsed;
        let (declared, used) = (&parsed.declared[..], &parsed.references[..]);
        self.check_kind(Kind { noun: "rule", declared, used, keywords: &OPERATIONS, declaration: None }, &mut errors);
        for (noun, names, rest) in
            [("set", &parsed.sets, "{ ... }"), ("cost", &parsed.costs, "NUMBER"), ("state", &parsed.states, "{ ... }")]
        {
            let (declared, used) = (&names.declared[..], &names.used[..]);
            self.check_kind(Kind { noun, declared, used, keywords: &[], declaration: Some(rest) }, &mut errors);
        }
        self.check_properties(&mut errors);
        self.parsed.errors = errors;
    }

    fn check_kind(&self, kind: Kind<'_>, errors: &mut Vec<Diagnostic>) {
        let symbols = self.parsed.interner.symbols();
        let declared: FxHashSet<Symbol> = kind.declared.iter().map(|name| name.symbol).collect();
        let mut reported = FxHashSet::default();
        for name in kind.used.iter().filter(|name| !declared.contains(&name.symbol) && reported.insert(name.symbol)) {
            let (text, noun) = (symbols.text(name.symbol), kind.noun);
            let mut error = self.sources.error(name.span, format!("no {noun} is named `{text}`"));
            if errors.len() < Error::MOST_SHOWN {
                let keywords = kind.keywords.iter().map(|&keyword| keyword.into());
                error = error.suggest(&text, declared.iter().map(|&known| symbols.text(known)).chain(keywords));
            }
            if let Some(rest) = kind.declaration.filter(|_| error.hints().is_empty()) {
                error = error.hint(format!("declare it with `def{noun} {text} {rest}`"));
            }
            if noun == "rule" && note_kind(&text).is_some() {
                error = error.hint(format!("the operation `{text}` takes its operand without brackets"));
            }
            errors.push(error);
        }
    }

    fn check_properties(&self, errors: &mut Vec<Diagnostic>) {
        let defined: FxHashSet<Symbol> = self.properties.keys().map(|key| key[2]).collect();
        for name in self.parsed.properties.iter().filter(|name| !defined.contains(&name.symbol)) {
            let text = self.parsed.interner.symbols().text(name.symbol);
            let message = format!("`:{text}` is no path operator, and no `defproperties` gives it");
            let hint = format!("the path operators are `:new` and `:last`; for an attribute, write `\\:{text}`");
            errors.push(self.sources.error(name.span, message).hint(hint));
        }
    }
}
