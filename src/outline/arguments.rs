//! A name among the arguments of a call is what the called rule uses it as: an atom, an attribute, a rule, a set or a cost.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Mention, MentionKind, Outline};

/// A rule, and the place of one of its parameters from 0.
pub type Parameter = (String, usize);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Use {
    pub kind: MentionKind,
    /// A path there gives the name. In a parameter that stands alone it is a test.
    pub follows_paths: bool,
}

#[derive(Default)]
pub struct Arguments {
    pub uses: Vec<(Parameter, Use)>,
    /// For each parameter, those that are handed on to it.
    pub sources: FxHashMap<Parameter, Vec<Parameter>>,
    /// The number of a mention, and the parameter that gets it.
    pub names: Vec<(usize, Parameter)>,
    /// The parameters that get a path.
    pub paths: Vec<Parameter>,
}

impl Arguments {
    pub fn settle(mut self, outline: &mut Outline) {
        let mut uses: FxHashMap<Parameter, FxHashSet<Use>> = FxHashMap::default();
        while let Some((parameter, own)) = self.uses.pop() {
            if uses.entry(parameter.clone()).or_default().insert(own) {
                self.uses.extend(self.sources.get(&parameter).into_iter().flatten().map(|it| (it.clone(), own)));
            }
        }
        let of = |parameter: &Parameter| uses.get(parameter).into_iter().flatten();
        for own in self.paths.iter().flat_map(of).filter(|own| own.follows_paths) {
            outline.note_computed(own.kind);
        }
        for (index, parameter) in &self.names {
            let is_used_as = |kind: MentionKind| of(parameter).any(|own| own.kind == kind);
            // A cost that is put in a structure, to be paid later, is still that cost.
            let value = if is_used_as(MentionKind::Cost) { MentionKind::Cost } else { MentionKind::Atom };
            let kinds = [MentionKind::Rule, MentionKind::Set, MentionKind::Attribute, value];
            let mut kinds = kinds.into_iter().filter(|&kind| is_used_as(kind));
            outline.mentions[*index].kind = kinds.next().unwrap_or(MentionKind::Atom);
            let first = outline.mentions[*index].clone();
            outline.mentions.extend(kinds.map(|kind| Mention { kind, ..first.clone() }));
        }
    }
}

impl Outline {
    pub(super) fn note_computed(&mut self, kind: MentionKind) {
        if matches!(kind, MentionKind::Rule | MentionKind::Set | MentionKind::Cost) && !self.computed.contains(&kind) {
            self.computed.push(kind);
        }
    }
}
