//! Named costs that are never paid, and names that are passed as costs but name none.

use rustc_hash::FxHashSet;

use super::calls::{Expansion, Filled};
use super::settings::AtomSource;
use super::{Lint, Settings, Warnings};
use crate::symbol::Symbol;
use crate::syntax::tree::{Expr, NoteKind};

pub fn check(expansion: &Expansion, settings: &Settings, warnings: &mut Warnings<'_>) {
    let grammar = warnings.grammar;
    let mut paid: FxHashSet<Symbol> = FxHashSet::default();
    // `None` is the input, which may name any cost.
    let mut sources: FxHashSet<Option<AtomSource>> = FxHashSet::default();
    for (id, terms) in &expansion.operations {
        let (Expr::Note(NoteKind::Cost, _), [cost]) = (&grammar.node(*id).expr, &terms[..]) else { continue };
        match *cost {
            Filled::Atom((name, at)) if grammar.cost_of(name).is_none() && !name.is_number() => {
                let (name, known) = (grammar.name(name), grammar.costs.iter().map(|cost| cost.name.symbol));
                let message = format!("`{name}` is used as a cost, but no cost has that name");
                warnings
                    .add_with_nearest(Lint::UndeclaredCost, grammar.node(at).span, message, (&name, known), |it| it);
            }
            Filled::Atom((name, _)) => drop(paid.insert(name)),
            Filled::Path(_, ref path) => drop(sources.insert(settings.source_of(path))),
            Filled::Property((name, _)) => drop(sources.insert(Some(AtomSource::Property(name)))),
            Filled::Other => {}
        }
    }
    if sources.contains(&None) {
        return;
    }
    paid.extend(sources.into_iter().flatten().flat_map(|source| settings.atoms_of(source)));
    for cost in grammar.costs.iter().filter(|cost| !paid.contains(&cost.name.symbol)) {
        let message = format!("the cost `{}` is never used", grammar.name(cost.name.symbol));
        warnings.add(Lint::UnusedCost, cost.name.span, message, |it| it.note("no `cost` is given it"));
    }
}
