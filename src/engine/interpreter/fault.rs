//! Run-time errors, and their diagnostics with the chain of rule calls.

use std::borrow::Cow;

use super::Interpreter;
use crate::engine::Stop;
use crate::engine::hooks::Hooks;
use crate::engine::limits::Limit;
use crate::fs::Content;
use crate::grammar::RuleId;
use crate::source::{Diagnostic, plural};
use crate::symbol::Symbol;
use crate::syntax::tree::{Expr, NoteKind};
use crate::terms::Trouble;

/// How many calls are shown at each end of a long chain.
const CALLS_SHOWN: usize = 4;

/// Boxed, so that a result without a fault fits a register.
pub struct Fault(Box<Cause>);

pub enum Cause {
    Limit(Limit),
    UndeclaredRule(Symbol),
    NotARuleName(Option<Content>),
    UndeclaredSet(Symbol),
    NotASetName(Option<Content>),
    MissingArgument { rule: RuleId, number: u32, given: usize },
    BadNote(NoteKind),
    Term(Trouble),
    NoLast,
    NoRoot,
    MisplacedProperty,
    RootInsidePath(u32),
}

impl From<Cause> for Fault {
    #[cold]
    fn from(cause: Cause) -> Fault {
        Fault(Box::new(cause))
    }
}

impl From<Limit> for Fault {
    #[cold]
    fn from(limit: Limit) -> Fault {
        Cause::Limit(limit).into()
    }
}

impl<H: Hooks> Interpreter<'_, '_, H> {
    #[cold]
    pub(super) fn stop(&self, Fault(cause): &Fault) -> Stop {
        let (grammar, task, rule) = (self.grammar, self.task, self.top_frame().rule);
        let node = grammar.node(self.at);
        let span = if matches!(node.expr, Expr::Return(_)) { grammar.rule_at(rule).span } else { node.span };
        let place = format!("in rule `{}`", self.rule_name(rule));
        let mut diagnostic = self.describe(cause, &place);
        let at_limit = matches!(**cause, Cause::Limit(_));
        // In a translated grammar, `describe` has placed it at the rule that the user wrote, if there is one.
        if diagnostic.location().is_some() || (at_limit && grammar.original_rules.is_some()) {
            return Stop { error: self.builder.stopping_error(diagnostic), at_limit };
        }
        diagnostic = diagnostic.at(grammar.sources.locate(span));
        let meeting =
            format!("task {} joined active edge {} and passive edge {}", task.id, task.active.0, task.passive.0);
        let error = self.builder.stopping_error(self.note_calls(diagnostic).note(meeting));
        Stop { error, at_limit }
    }

    fn note_calls(&self, mut diagnostic: Diagnostic) -> Diagnostic {
        let (frames, calls) = (self.builder.frames(), self.top_frame().depth as usize);
        for (index, frame) in frames.stack(self.frame).enumerate() {
            let Some((caller, call)) = frame.caller else { break };
            if index < CALLS_SHOWN || index + CALLS_SHOWN >= calls {
                let (callee, caller) = (self.rule_name(frame.rule), self.rule_name(frames.get(caller).rule));
                let place = self.grammar.sources.place(self.grammar.node(call).span);
                diagnostic = diagnostic.note(format!("`{callee}` was called by `{caller}` at {place}"));
            } else if index == CALLS_SHOWN {
                diagnostic =
                    diagnostic.note(format!("... through {} ...", plural(calls - 2 * CALLS_SHOWN, "more call")));
            }
        }
        diagnostic
    }

    fn rule_name(&self, rule: RuleId) -> Cow<'_, str> {
        self.grammar.name(self.grammar.rule_at(rule).name)
    }

    /// The writer of a declarative grammar has never seen its translation.
    fn at_original_rule(&self, diagnostic: Diagnostic) -> Diagnostic {
        let original = self.grammar.original_rules.as_ref();
        let place =
            original.and_then(|all| Some(all.source.locate(all.rule_of(self.top_frame().rule)?.origin.clone())));
        place.into_iter().fold(diagnostic, Diagnostic::at)
    }

    fn describe(&self, cause: &Cause, place: &str) -> Diagnostic {
        let (grammar, chart) = (self.grammar, self.builder.view());
        let error = |message: &str| Diagnostic::error(format!("{message} {place}"));
        match *cause {
            Cause::Limit(limit) if grammar.original_rules.is_some() => {
                self.at_original_rule(self.builder.settings().limits.reached(limit))
            }
            Cause::Limit(limit) => self.builder.settings().limits.reached_in(limit, place),
            Cause::Term(ref trouble) => self.at_original_rule(Diagnostic::error(trouble.to_string())),
            Cause::UndeclaredRule(name) => {
                let name = chart.symbols().text(name);
                error(&format!("the undeclared rule `{name}` is used"))
                    .suggest(&name, grammar.rules.iter().map(|rule| grammar.name(rule.name)))
            }
            Cause::NotARuleName(value) => error(&format!("{} is used as the name of a rule", kind_of(value))),
            Cause::UndeclaredSet(name) => {
                let name = chart.symbols().text(name);
                error(&format!("the undeclared set `{name}` is used")).suggest(&name, grammar.set_names())
            }
            Cause::NotASetName(value) => error(&format!("{} is used as the name of a set", kind_of(value))),
            Cause::MissingArgument { rule, number, given } => {
                let rule = grammar.rule_at(rule);
                let (name, given) = (grammar.name(rule.name), plural(given, "argument"));
                error(&format!("an argument is missing for `?{number}`"))
                    .note(format!("`{name}` was given {given}, and its first parameter is `?{}`", rule.first_parameter))
            }
            Cause::BadNote(kind) => error(match kind {
                NoteKind::Cost => "`cost` is given neither a number nor the name of a cost, or too large a number,",
                NoteKind::Role => "`role` is given a structure, and not an atom,",
                NoteKind::Report => "`report` is given an atom, and not a triplet,",
            }),
            Cause::NoLast => {
                error("`:last` found no numbered attribute").hint("test for one first, as in `<& parts 1>`")
            }
            Cause::MisplacedProperty => error("a property stands in the wrong place")
                .hint("it comes last, after an attribute: `<* char :vowel>`"),
            Cause::NoRoot => error("a path has no root").hint("start the path or its first argument with `&` or `*`"),
            Cause::RootInsidePath(number) => error(&format!("the argument of `?{number}` puts a root inside a path"))
                .hint("pass a path without `&` or `*`, such as `<head gender>`"),
        }
    }
}

/// Of a value that is no atom.
fn kind_of(value: Option<Content>) -> &'static str {
    match value {
        None => "a missing value",
        Some(Content::Structure(_)) => "a structure",
        Some(_) => "nil",
    }
}
