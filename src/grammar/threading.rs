//! Threads each rule's tree: every operation learns which one follows it.
//!
//! `,`, `/`, `not` and `if` undo nothing, so where they go next depends only on the place in the
//! tree and on the outcome there. With both successors worked out in advance, the pending work
//! of a whole rule is one node, and `advance` captures it for free.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::source::Span;
use crate::syntax::tree::{Expr, ExprId, Located, Term};

/// The two nodes where rules and filters end.
pub const FAILED: ExprId = ExprId(0);
pub const SUCCEEDED: ExprId = ExprId(1);

pub struct Node {
    pub expr: Expr,
    pub span: Span,
    /// The first operation to run in this subtree.
    pub entry: ExprId,
    pub on_success: ExprId,
    pub on_failure: ExprId,
    /// The same for nodes that do the same and leave the same work, wherever they are written.
    pub class: u32,
    /// The same for nodes that pass the same arguments and leave the same work.
    pub work_left: u32,
}

/// The expressions that must come first, to have the ids `FAILED` and `SUCCEEDED`.
pub fn endings() -> Vec<Located> {
    [false, true].map(|outcome| Located { expr: Expr::Return(outcome), span: Span::default(), height: 1 }).into()
}

/// Threads the trees with these roots. Only those marked can be a part of an action, and need classes.
pub fn thread(exprs: &[Located], roots: impl Iterator<Item = (ExprId, bool)>) -> Vec<Links> {
    let unthreaded =
        |index| Links { entry: ExprId(index), on_success: FAILED, on_failure: FAILED, class: index, work_left: 0 };
    let links = (0..exprs.len() as u32).map(unthreaded).collect();
    let roots: Vec<(ExprId, bool)> = roots.collect();
    let compared = roots.iter().filter(|(_, is_compared)| *is_compared);
    let count = compared.map(|&(root, _)| ids_of_tree(root, |id| &exprs[id.0 as usize].expr).len()).sum();
    let mut threader = Threader { exprs, links, classes: Classes::for_nodes(count), is_compared: true };
    for (root, is_compared) in roots {
        threader.is_compared = is_compared;
        threader.thread(root, SUCCEEDED, FAILED);
    }
    threader.links
}

#[derive(Clone, Copy)]
pub struct Links {
    entry: ExprId,
    on_success: ExprId,
    on_failure: ExprId,
    class: u32,
    work_left: u32,
}

impl Links {
    pub fn attach(self, Located { expr, span, .. }: Located) -> Node {
        let Links { entry, on_success, on_failure, class, work_left } = self;
        Node { expr, span, entry, on_success, on_failure, class, work_left }
    }
}

/// What tells a class from others that are built on the same earlier class, its base.
#[derive(PartialEq, Eq, Hash)]
enum Shape<'a> {
    /// Its base is the class of the successor on success.
    WorkLeft { arguments: &'a [Term], on_failure: u32 },
    /// Its base is the work left.
    Operation(&'a Expr),
    /// Its base is the class of the first branch.
    Fork(Box<[u32]>),
}

/// Numbers the shapes on each base.
struct Classes<'a> {
    /// For each class, the first that is built on it. Most are the base of no other, so few shapes need hashing.
    firsts: Vec<Option<(Shape<'a>, u32)>>,
    others: FxHashMap<(u32, Shape<'a>), u32>,
}

impl<'a> Classes<'a> {
    fn for_nodes(count: usize) -> Classes<'a> {
        let mut firsts = Vec::with_capacity(2 * count + 2);
        // The classes of `FAILED` and `SUCCEEDED`.
        firsts.extend([None, None]);
        Classes { firsts, others: FxHashMap::with_capacity_and_hasher(count / 3, Default::default()) }
    }

    #[inline(always)]
    fn find_or_add(&mut self, base: u32, shape: Shape<'a>) -> u32 {
        let fresh = self.firsts.len() as u32;
        let class = match &mut self.firsts[base as usize] {
            first @ None => first.insert((shape, fresh)).1,
            Some((known, class)) if *known == shape => *class,
            Some(_) => *self.others.entry((base, shape)).or_insert(fresh),
        };
        if class == fresh {
            self.firsts.push(None);
        }
        class
    }
}

struct Threader<'a> {
    exprs: &'a [Located],
    links: Vec<Links>,
    classes: Classes<'a>,
    is_compared: bool,
}

impl<'a> Threader<'a> {
    /// Works from right to left, so that a node's successors have their classes before it.
    fn thread(&mut self, id: ExprId, on_success: ExprId, on_failure: ExprId) -> ExprId {
        let expr = &self.exprs[id.0 as usize].expr;
        let mut links = Links { entry: id, on_success, on_failure, class: 0, work_left: 0 };
        match *expr {
            Expr::Not(operand) => links.entry = self.thread(operand, on_failure, on_success),
            Expr::All(ref parts) => {
                links.entry = parts.iter().rfold(on_success, |next, &part| self.thread(part, next, on_failure));
            }
            Expr::Any(ref parts) => {
                links.entry = parts.iter().rfold(on_failure, |next, &part| self.thread(part, on_success, next));
            }
            Expr::If { condition, then, otherwise } => {
                let otherwise = otherwise.map_or(on_success, |part| self.thread(part, on_success, on_failure));
                let then = self.thread(then, on_success, on_failure);
                links.entry = self.thread(condition, then, otherwise);
            }
            Expr::Fork(ref branches) => {
                let mut classes = Vec::with_capacity(branches.len());
                for &branch in branches {
                    let entry = self.thread(branch, on_success, on_failure);
                    classes.push(self.class(entry));
                }
                links.class = self.classify(classes.first().copied().unwrap_or(0), Shape::Fork(classes.into()));
            }
            _ => {
                let arguments = if let Expr::Call { arguments, .. } = expr { &arguments[..] } else { &[] };
                let (on_success, on_failure) = (self.class(on_success), self.class(on_failure));
                links.work_left = self.classify(on_success, Shape::WorkLeft { arguments, on_failure });
                links.class = self.classify(links.work_left, Shape::Operation(expr));
            }
        }
        self.links[id.0 as usize] = links;
        links.entry
    }

    fn class(&self, id: ExprId) -> u32 {
        self.links[id.0 as usize].class
    }

    #[inline(always)]
    fn classify(&mut self, base: u32, shape: Shape<'a>) -> u32 {
        if self.is_compared { self.classes.find_or_add(base, shape) } else { 0 }
    }
}

/// The nodes of the tree at `root`. The parser makes them one after another, the root last.
pub fn subtree(nodes: &[Node], root: ExprId) -> impl DoubleEndedIterator<Item = ExprId> + ExactSizeIterator + use<> {
    ids_of_tree(root, |id| &nodes[id.0 as usize].expr).map(ExprId)
}

fn ids_of_tree<'a>(root: ExprId, expr: impl Fn(ExprId) -> &'a Expr) -> Range<u32> {
    let mut leftmost = root;
    while let Some(part) = expr(leftmost).first_part() {
        leftmost = part;
    }
    leftmost.0..root.0 + 1
}
