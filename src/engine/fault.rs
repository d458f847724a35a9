//! Run-time errors, and their diagnostics with the chain of rule calls.

use super::Stop;
use super::interpret::Machine;
use super::limits::Limit;
use super::observer::Observer;
use super::run::Run;
use crate::fs::Content;
use crate::grammar::RuleId;
use crate::source::{Diagnostic, plural};
use crate::symbol::Symbol;
use crate::syntax::tree::Expr;

/// How many calls are shown at each end of a long chain.
const CALLS_SHOWN: usize = 4;

/// Boxed, so that a result without a fault fits a register.
pub struct Fault(Box<Cause>);

pub enum Cause {
    Limit(Limit),
    UndeclaredRule(Symbol),
    NotARuleName(Option<Content>),
    MissingArgument { rule: RuleId, number: u32, given: usize },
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

impl<O: Observer> Run<'_, O> {
    #[cold]
    pub fn stop(&self, fault: &Fault, machine: &Machine) -> Stop {
        let grammar = self.grammar;
        let name = |rule: RuleId| grammar.name(grammar.rule_at(rule).name);
        let rule = self.chart.frames.get(machine.frame).rule;
        let node = grammar.node(machine.at);
        let span = if matches!(node.expr, Expr::Return(_)) { grammar.rule_at(rule).span } else { node.span };
        let mut diagnostic =
            self.describe(fault, &format!("in rule `{}`", name(rule))).at(grammar.sources.locate(span));
        let calls: Vec<_> =
            self.chart.frames.stack(machine.frame).filter_map(|frame| Some((frame.rule, frame.caller?))).collect();
        for (index, &(callee, (caller, call))) in calls.iter().enumerate() {
            if index < CALLS_SHOWN || index + CALLS_SHOWN >= calls.len() {
                let (caller, place) =
                    (name(self.chart.frames.get(caller).rule), grammar.sources.place(grammar.node(call).span));
                diagnostic = diagnostic.note(format!("`{}` was called by `{caller}` at {place}", name(callee)));
            } else if index == CALLS_SHOWN {
                diagnostic =
                    diagnostic.note(format!("... through {} ...", plural(calls.len() - 2 * CALLS_SHOWN, "more call")));
            }
        }
        let task = machine.task;
        let meeting =
            format!("task {} joined active edge {} and passive edge {}", task.id, task.active.0, task.passive.0);
        self.finish(fault, diagnostic.note(meeting))
    }

    #[cold]
    pub fn stop_before_tasks(&self, fault: &Fault) -> Stop {
        self.finish(fault, self.describe(fault, "in the initial chart"))
    }

    fn finish(&self, fault: &Fault, diagnostic: Diagnostic) -> Stop {
        let source = &self.sentence.source;
        let note = format!("this stopped sentence {}, at {}:{}", self.sentence.number, source.name, source.first_line);
        Stop { error: diagnostic.note(note).into(), at_limit: matches!(*fault.0, Cause::Limit(_)) }
    }

    fn describe(&self, fault: &Fault, place: &str) -> Diagnostic {
        let (grammar, chart) = (self.grammar, self.view());
        let error = |message: &str| Diagnostic::error(format!("{message} {place}"));
        match *fault.0 {
            Cause::Limit(limit) => {
                let (limit, hint) = self.settings.limits.describe(limit);
                error(&format!("{limit} was reached")).hint(hint)
            }
            Cause::UndeclaredRule(name) => {
                let name = chart.symbols().text(name);
                error(&format!("the undeclared rule `{name}` is used"))
                    .suggest(&name, grammar.rules.iter().map(|rule| grammar.name(rule.name)))
            }
            Cause::NotARuleName(value) => {
                let found = match value {
                    None => "a missing value",
                    Some(Content::Structure(_)) => "a structure",
                    Some(_) => "nil",
                };
                error(&format!("{found} is used as the name of a rule"))
            }
            Cause::MissingArgument { rule, number, given } => {
                let rule = grammar.rule_at(rule);
                let (name, given) = (grammar.name(rule.name), plural(given, "argument"));
                error(&format!("an argument is missing for `?{number}`"))
                    .note(format!("`{name}` was given {given}, and its first parameter is `?{}`", rule.first_parameter))
            }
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
