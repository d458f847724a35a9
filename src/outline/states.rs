//! What `defstate` declares, and which states hold where someone is reading or typing.

use std::path::Path;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Mention, MentionKind as Kind, Outline};
use crate::syntax::rule_lexer::{Token, tokens};
use crate::syntax::unescape;

pub struct State {
    pub file: Arc<Path>,
    pub name: String,
    pub rules: Vec<String>,
    pub attributes: Vec<Attribute>,
}

pub struct Attribute {
    pub name: String,
    /// The byte where its name starts.
    pub start: usize,
    pub states: Vec<String>,
    pub comment: Option<String>,
}

impl Outline {
    /// The declarations that a mention of an attribute stands for. `None` if its place does not tell.
    pub(super) fn declarations_of(&self, of: &Mention) -> Option<Vec<(&State, &Attribute)>> {
        if of.kind != Kind::Attribute {
            return None;
        }
        let mut found = self.declarations_named(&of.name);
        if of.definition.is_some() {
            found.retain(|(state, own)| state.file == of.file && own.start == of.token.start);
        } else {
            let owners = self.states_at(&of.file, of.token.start)?;
            found.retain(|(state, _)| owners.iter().any(|owner| owner.name == state.name));
        }
        (!found.is_empty()).then_some(found)
    }

    pub(super) fn declarations_named(&self, name: &str) -> Vec<(&State, &Attribute)> {
        let all = self.states.iter().flat_map(|state| state.attributes.iter().map(move |own| (state, own)));
        all.filter(|(_, own)| own.name == name).collect()
    }

    /// Those that an item of a path of `&` is taken from, if it starts at this byte.
    pub(super) fn states_at(&self, file: &Path, offset: usize) -> Option<Vec<&State>> {
        let is_around = |it: &&Mention| {
            it.kind == Kind::Rule && &*it.file == file && it.definition.as_ref().is_some_and(|it| it.start < offset)
        };
        let rule = self.mentions.iter().rfind(is_around).filter(|_| !self.states.is_empty())?;
        let text = self.text(file)?.get(rule.token.start..offset)?;
        let before: Vec<_> = tokens(text).collect();
        let opening = before.iter().rposition(|token| matches!(token.1, Token::OpenPath | Token::ClosePath))?;
        let [(_, Token::OpenPath, _), (_, Token::Ampersand, _), ref items @ ..] = before[opening..] else {
            return None;
        };
        let mut states = self.states_of_rule(&rule.name);
        for &(start, _, end) in items {
            let name = unescape(&text[start..end]);
            let attributes = states.iter().flat_map(|state| &state.attributes).filter(|it| it.name == name);
            let inner: Vec<&String> = attributes.flat_map(|it| &it.states).collect();
            states = self.states.iter().filter(|state| inner.contains(&&state.name)).collect();
        }
        (!states.is_empty()).then_some(states)
    }

    /// Its own, or else those of the nearest rules that lead to it.
    fn states_of_rule(&self, name: &str) -> Vec<&State> {
        let callers = self.callers();
        let (mut pending, mut seen, mut found) = (vec![name], FxHashSet::from_iter([name]), FxHashSet::default());
        while let Some(rule) = pending.pop() {
            let own: Vec<&State> = self.states.iter().filter(|it| it.rules.iter().any(|own| own == rule)).collect();
            if own.is_empty() {
                pending.extend(callers.get(rule).into_iter().flatten().filter(|&&caller| seen.insert(caller)));
            }
            found.extend(own.into_iter().map(|state| &state.name));
        }
        self.states.iter().filter(|state| found.contains(&state.name)).collect()
    }

    fn callers(&self) -> FxHashMap<&str, Vec<&str>> {
        let mut callers: FxHashMap<&str, Vec<&str>> = FxHashMap::default();
        let mut latest_rule: Option<&Mention> = None;
        for mention in self.mentions.iter().filter(|it| it.kind == Kind::Rule) {
            let holds = |rule: &&Mention| {
                rule.file == mention.file
                    && rule.definition.as_ref().is_some_and(|it| it.contains(&mention.token.start))
            };
            if mention.definition.is_some() {
                latest_rule = Some(mention);
            } else if let Some(caller) = latest_rule.filter(holds) {
                callers.entry(&mention.name).or_default().push(&caller.name);
            }
        }
        callers
    }
}
