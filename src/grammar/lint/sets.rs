//! Sets that are never used, and members that are repeated or that nothing can set.

use rustc_hash::{FxHashMap, FxHashSet};

use super::calls::{Expansion, Filled};
use super::settings::AtomSource;
use super::{Lint, Settings, Warnings};
use crate::grammar::{Grammar, Set, SetId};
use crate::symbol::Symbol;
use crate::syntax::tree::Expr;

/// What names the set of an `in`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum SetSource {
    Name(Symbol),
    Computed(AtomSource),
    /// The input may name any set.
    Input,
}

/// What some tests can meet, all taken together. A set may serve several attributes.
#[derive(Default)]
struct Tested {
    sources: FxHashSet<AtomSource>,
    /// One of them tests a value that the table and the rules do not decide.
    is_open: bool,
}

impl Tested {
    fn add(&mut self, operand: &Filled, settings: &Settings) {
        let source = match operand {
            Filled::Path(_, path) => settings.source_of(path),
            Filled::Property((name, _)) => Some(AtomSource::Property(*name)),
            Filled::Atom(_) => None,
            Filled::Other => return,
        };
        self.is_open |= source.is_none();
        self.sources.extend(source);
    }
}

pub fn check_uses(expansion: &Expansion, settings: &Settings, warnings: &mut Warnings<'_>) {
    let grammar = warnings.grammar;
    let mut by_source: FxHashMap<SetSource, Tested> = FxHashMap::default();
    for (id, terms) in &expansion.operations {
        let (Expr::In(..), [operand, set]) = (&grammar.node(*id).expr, &terms[..]) else { continue };
        if let Some(source) = source_of_set(set, settings, warnings) {
            by_source.entry(source).or_default().add(operand, settings);
        }
    }
    let mut by_set: FxHashMap<SetId, Vec<&Tested>> = FxHashMap::default();
    for (&source, tested) in &by_source {
        for set in sets_from(source, grammar, settings) {
            by_set.entry(set.id).or_default().push(tested);
        }
    }
    for set in grammar.sets.iter() {
        let Some(tests) = by_set.get(&set.id) else {
            let message = format!("the set `{}` is never used", grammar.name(set.name.symbol));
            warnings.add(Lint::UnusedSet, set.name.span, message, |it| it.note("no `in` names it"));
            continue;
        };
        if tests.iter().all(|it| !it.is_open) && tests.iter().any(|it| !it.sources.is_empty()) {
            check_members(set, tests, settings, warnings);
        }
    }
}

fn source_of_set(term: &Filled, settings: &Settings, warnings: &mut Warnings<'_>) -> Option<SetSource> {
    let grammar = warnings.grammar;
    match *term {
        Filled::Atom((name, _)) if grammar.sets.named(name).is_some() => Some(SetSource::Name(name)),
        Filled::Atom((name, at)) => {
            let (name, known) = (grammar.name(name), grammar.sets.iter().filter(|set| !set.is_in_place));
            let message = format!("`{name}` is used as a set, but no set has that name");
            let near = (&*name, known.map(|set| set.name.symbol));
            warnings.add_with_nearest(Lint::UndeclaredSet, grammar.node(at).span, message, near, |it| it);
            None
        }
        Filled::Path(_, ref path) => Some(settings.source_of(path).map_or(SetSource::Input, SetSource::Computed)),
        Filled::Property((name, _)) => Some(SetSource::Computed(AtomSource::Property(name))),
        Filled::Other => None,
    }
}

fn sets_from<'g>(source: SetSource, grammar: &'g Grammar, settings: &Settings) -> Vec<&'g Set> {
    match source {
        SetSource::Name(name) => Vec::from_iter(grammar.sets.named(name)),
        SetSource::Computed(source) => {
            settings.atoms_of(source).iter().filter_map(|&it| grammar.sets.named(it)).collect()
        }
        SetSource::Input => grammar.sets.iter().collect(),
    }
}

fn check_members(set: &Set, tests: &[&Tested], settings: &Settings, warnings: &mut Warnings<'_>) {
    let grammar = warnings.grammar;
    let possible = || tests.iter().flat_map(|it| &it.sources).map(|&source| settings.atoms_of(source));
    let is_possible = |atom: Symbol| atom.is_number() || possible().any(|atoms| atoms.contains(&atom));
    for member in set.members.iter().filter(|it| !is_possible(it.symbol)) {
        let (text, name) = (grammar.name(member.symbol), grammar.name(set.name.symbol));
        let message = format!("`{text}` is in the set `{name}`, but no rule or code sets it where that is tested");
        let near = (&*text, possible().flatten().copied());
        warnings.add_with_nearest(Lint::UnsetMember, member.span, message, near, |it| it);
    }
}

pub fn check_repeated_members(warnings: &mut Warnings<'_>) {
    let grammar = warnings.grammar;
    for set in grammar.sets.iter() {
        let mut first_places = FxHashMap::default();
        for member in &set.members {
            let first = *first_places.entry(member.symbol).or_insert(member.span);
            if first != member.span {
                let (text, name) = (grammar.name(member.symbol), grammar.name(set.name.symbol));
                let note = format!("it is first listed at {}", grammar.sources.locate(first));
                warnings.add(
                    Lint::RepeatedMember,
                    member.span,
                    format!("`{text}` is in the set `{name}` already"),
                    |it| it.note(note),
                );
            }
        }
    }
}
