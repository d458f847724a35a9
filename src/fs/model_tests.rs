//! The arena against a naive model: a graph of maps that is cloned before every unification.

use std::collections::BTreeMap;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::{Arena, Content, Protected, Side, Workspace};
use crate::symbol::Symbol;

#[derive(Clone, Debug)]
enum Target {
    Path(Vec<u32>),
    Atom(u32),
}

type Equation = (Vec<u32>, Target);

#[derive(Clone)]
enum ModelNode {
    Atom(u32),
    /// Without arcs it is nil.
    Arcs(BTreeMap<u32, usize>),
    Same(usize),
}

/// Node 0 is the root.
#[derive(Clone)]
struct Model(Vec<ModelNode>);

impl Model {
    fn add(&mut self, node: ModelNode) -> usize {
        self.0.push(node);
        self.0.len() - 1
    }

    fn find(&self, node: usize) -> usize {
        if let ModelNode::Same(other) = self.0[node] { self.find(other) } else { node }
    }

    fn make(&mut self, path: &[u32]) -> Option<usize> {
        path.iter().try_fold(0, |node, &attribute| {
            let (node, fresh) = (self.find(node), self.add(ModelNode::Arcs(BTreeMap::new())));
            let ModelNode::Arcs(arcs) = &mut self.0[node] else { return None };
            Some(*arcs.entry(attribute).or_insert(fresh))
        })
    }

    fn unify(&mut self, left: usize, right: usize) -> bool {
        let (left, right) = (self.find(left), self.find(right));
        match (self.0[left].clone(), self.0[right].clone()) {
            _ if left == right => true,
            (ModelNode::Atom(one), ModelNode::Atom(other)) => one == other,
            (ModelNode::Arcs(_), ModelNode::Atom(_)) => self.unify(right, left),
            (ModelNode::Atom(_), ModelNode::Arcs(arcs)) => {
                self.0[right] = ModelNode::Same(left);
                arcs.is_empty()
            }
            (ModelNode::Arcs(mut own), ModelNode::Arcs(other)) => {
                let pairs: Vec<_> =
                    other.into_iter().map(|(name, value)| (*own.entry(name).or_insert(value), value)).collect();
                (self.0[left], self.0[right]) = (ModelNode::Arcs(own), ModelNode::Same(left));
                pairs.into_iter().all(|(one, other)| self.unify(one, other))
            }
            _ => unreachable!(),
        }
    }

    fn equate(&self, (path, target): &Equation) -> Option<Model> {
        let mut next = self.clone();
        let left = next.make(path)?;
        let right = match target {
            Target::Path(path) => next.make(path)?,
            Target::Atom(atom) => next.add(ModelNode::Atom(*atom)),
        };
        next.unify(left, right).then_some(next)
    }

    fn canonical(&self) -> String {
        canonical(self.find(0), &mut Vec::new(), &|node| match &self.0[node] {
            ModelNode::Arcs(arcs) => Ok(arcs.iter().map(|(&name, &value)| (name, self.find(value))).collect()),
            ModelNode::Atom(atom) => Err(*atom),
            ModelNode::Same(_) => unreachable!(),
        })
    }
}

/// The arcs of a node, or its atom.
type Opened<N> = Result<BTreeMap<u32, N>, u32>;

/// The same text for equivalent graphs, and only for them.
fn canonical<N: Copy + PartialEq>(node: N, seen: &mut Vec<N>, open: &impl Fn(N) -> Opened<N>) -> String {
    match (open(node), seen.iter().position(|&known| known == node)) {
        (Err(atom), _) => atom.to_string(),
        (Ok(_), Some(tag)) => format!("#{tag}"),
        (Ok(arcs), None) => {
            seen.push(node);
            let arcs: Vec<String> =
                arcs.iter().map(|(name, &value)| format!("{name}={}", canonical(value, seen, open))).collect();
            format!("({})", arcs.join(" "))
        }
    }
}

fn text(arena: &Arena, content: Content) -> String {
    let number = |symbol: Symbol| symbol.small_number().unwrap();
    canonical(arena.refresh(content), &mut Vec::new(), &|content| match content {
        Content::Atom(atom) => Err(number(atom)),
        _ => Ok(arena.arcs(content).map(|(name, value)| (number(name), value)).collect()),
    })
}

fn text_of(arena: &Arena, structure: Protected) -> String {
    text(arena, arena.content(structure.root()))
}

fn writable(arena: &mut Arena, workspace: &mut Workspace, side: Side) -> Content {
    let root = workspace.root(arena, side);
    workspace.unprotect(arena, side, root)
}

fn equate(arena: &mut Arena, root: Content, (path, target): &Equation) -> bool {
    let make = |arena: &mut Arena, path: &[u32]| {
        path.iter().try_fold(arena.refresh(root), |parent, &name| arena.get_or_add(parent, Symbol::vertex(name)))
    };
    let snapshot = arena.snapshot();
    let operands = make(arena, path).zip(match target {
        Target::Path(path) => make(arena, path),
        Target::Atom(atom) => Some(Content::Atom(Symbol::vertex(*atom))),
    });
    let unified = operands.is_some_and(|(left, right)| arena.unify(left, right).is_ok());
    if unified {
        arena.commit(snapshot);
    } else {
        arena.roll_back(snapshot);
    }
    unified
}

fn keep(arena: &mut Arena, content: Content) -> Protected {
    let structure = arena.copy_out(arena.refresh(content));
    arena.protect_all();
    structure
}

fn build<'a>(arena: &mut Arena, equations: impl IntoIterator<Item = &'a Equation>) -> Protected {
    let mut workspace = Workspace::new(arena, Protected::NIL, Protected::NIL);
    let root = writable(arena, &mut workspace, Side::Active);
    for equation in equations {
        equate(arena, root, equation);
    }
    keep(arena, root)
}

fn unified(arena: &mut Arena, left: Protected, right: Protected) -> Option<Protected> {
    let mut workspace = Workspace::new(arena, left, right);
    let (left, right) = (writable(arena, &mut workspace, Side::Active), writable(arena, &mut workspace, Side::Passive));
    let snapshot = arena.snapshot();
    let result = arena.unify(left, right);
    arena.commit(snapshot);
    result.ok().map(|()| keep(arena, left))
}

fn equations() -> impl Strategy<Value = Vec<Equation>> {
    let path = |shortest| prop::collection::vec(0..4u32, shortest..4);
    let target = prop_oneof![path(0).prop_map(Target::Path), (0..2u32).prop_map(Target::Atom)];
    prop::collection::vec((path(1), target), 0..8)
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 3000, rng_seed: RngSeed::Fixed(2002), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn unification_follows_the_model_and_failure_changes_nothing(equations in equations()) {
        let (mut arena, mut model) = (Arena::default(), Model(vec![ModelNode::Arcs(BTreeMap::new())]));
        let mut workspace = Workspace::new(&mut arena, Protected::NIL, Protected::NIL);
        let root = writable(&mut arena, &mut workspace, Side::Active);
        for equation in &equations {
            let next = model.equate(equation);
            prop_assert_eq!(equate(&mut arena, root, equation), next.is_some());
            model = next.unwrap_or(model);
            prop_assert_eq!(text(&arena, root), model.canonical());
            let copy = arena.copy_out(arena.refresh(root));
            prop_assert_eq!(text_of(&arena, copy), model.canonical());
            prop_assert!(arena.equivalent(arena.refresh(root), arena.content(copy.root())));
        }
    }

    #[test]
    fn unification_commutes_is_idempotent_and_leaves_protected_structures(one in equations(), other in equations()) {
        let mut arena = Arena::default();
        let (one, other) = (build(&mut arena, &one), build(&mut arena, &other));
        let before = arena.words.clone();
        let (forwards, backwards) = (unified(&mut arena, one, other), unified(&mut arena, other, one));
        prop_assert_eq!(forwards.map(|it| text_of(&arena, it)), backwards.map(|it| text_of(&arena, it)));
        if let (Some(forwards), Some(backwards)) = (forwards, backwards) {
            prop_assert!(arena.equivalent_protected(forwards, backwards));
            let again = unified(&mut arena, forwards, other).unwrap();
            prop_assert_eq!(text_of(&arena, again), text_of(&arena, forwards));
        }
        let itself = unified(&mut arena, one, one).unwrap();
        prop_assert_eq!(text_of(&arena, itself), text_of(&arena, one));
        prop_assert_eq!(&arena.words[..before.len()], &before[..]);
    }

    #[test]
    fn a_structure_that_is_built_protected_equals_its_copy(values in prop::collection::vec(prop::option::of(0..3u32), 0..6)) {
        let arcs: Vec<_> = (1..).zip(values).map(|(name, value)| (Symbol::vertex(name), value.map(Symbol::vertex))).collect();
        let (name, atom) = (Symbol::vertex(0), Symbol::vertex(7));
        let mut arena = Arena::default();
        let built = arena.new_protected(&arcs, (name, atom));
        arena.protect_all();
        let root = arena.new_structure(&[&arcs[..], &[(name, Some(atom))]].concat());
        let copied = keep(&mut arena, root);
        prop_assert_eq!((text_of(&arena, built), built.hash), (text_of(&arena, copied), copied.hash));
        prop_assert!(arena.equivalent_protected(built, copied));
    }

    #[test]
    fn equivalence_and_hashes_ignore_order_and_nothing_else(equations in equations()) {
        let mut arena = Arena::default();
        let whole = build(&mut arena, &equations);
        for other in [build(&mut arena, equations.iter().rev()), build(&mut arena, equations.iter().skip(1))] {
            let same = text_of(&arena, whole) == text_of(&arena, other);
            prop_assert_eq!(arena.equivalent_protected(whole, other), same);
            prop_assert_eq!(arena.equivalent(arena.content(whole.root()), arena.content(other.root())), same);
        }
    }
}
