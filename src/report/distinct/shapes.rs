//! Trees and rows of daughters as they print, numbered so that equal ones have one number.

use rustc_hash::FxHashMap;

use crate::analysis::push_token;
use crate::engine::{Chart, EdgeId};
use crate::forest::TreeStep;
use crate::report::tree::{is_bare_word, own_label, push_words};
use crate::symbol::{Interner, Symbol};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct ShapeId(u32);

/// A passive edge has trees for shapes, and an active edge has the rows of daughters that it has taken.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Shape {
    /// An edge of the input. A bare word has no label.
    Words {
        label: Option<Symbol>,
        start: usize,
        stop: usize,
    },
    Phrase {
        label: Symbol,
        daughters: ShapeId,
    },
    NoDaughters,
    Daughters {
        earlier: ShapeId,
        last: ShapeId,
    },
}

struct Entry {
    shape: Shape,
    /// How many positions it covers.
    width: usize,
    /// How many nodes it prints with.
    size: usize,
}

pub struct Shapes<'p> {
    chart: Chart<'p>,
    entries: Vec<Entry>,
    ids: FxHashMap<Shape, ShapeId>,
    label_texts: Interner,
    /// For each edge, once it has been asked for.
    labels: Vec<Option<Symbol>>,
}

impl<'p> Shapes<'p> {
    pub fn new(chart: Chart<'p>) -> Shapes<'p> {
        let labels = vec![None; chart.contents.edges.len()];
        Shapes { chart, entries: Vec::new(), ids: FxHashMap::default(), label_texts: Interner::default(), labels }
    }

    pub fn get(&self, id: ShapeId) -> Shape {
        self.entries[id.0 as usize].shape
    }

    fn width(&self, id: ShapeId) -> usize {
        self.entries[id.0 as usize].width
    }

    pub fn size(&self, id: ShapeId) -> usize {
        self.entries[id.0 as usize].size
    }

    fn intern(&mut self, shape: Shape) -> ShapeId {
        let (width, size) = match shape {
            Shape::Words { start, stop, .. } => (stop - start, 1),
            Shape::Phrase { daughters, .. } => (self.width(daughters), self.size(daughters).saturating_add(1)),
            Shape::NoDaughters => (0, 0),
            Shape::Daughters { earlier, last } => {
                (self.width(earlier) + self.width(last), self.size(earlier).saturating_add(self.size(last)))
            }
        };
        *self.ids.entry(shape).or_insert_with(|| {
            self.entries.push(Entry { shape, width, size });
            ShapeId(self.entries.len() as u32 - 1)
        })
    }

    fn label(&mut self, node: u32) -> Symbol {
        *self.labels[node as usize].get_or_insert_with(|| {
            let mut text = String::new();
            push_token(&mut text, &own_label(self.chart.edge(EdgeId(node))));
            self.label_texts.intern(&text)
        })
    }

    /// The shape of an edge that the input or `process` brought.
    pub fn of_leaf(&mut self, node: u32) -> ShapeId {
        let Some(edge) = self.chart.phrase_at(node) else { return self.intern(Shape::NoDaughters) };
        let label = if is_bare_word(edge) { None } else { Some(self.label(node)) };
        self.intern(Shape::Words { label, start: edge.start(), stop: edge.stop() })
    }

    /// The shape of an edge that was built from a row of daughters, and one more unless by `minorstore`.
    pub fn of_built(&mut self, node: u32, earlier: ShapeId, last: Option<ShapeId>) -> ShapeId {
        let daughters = last.map_or(earlier, |last| self.intern(Shape::Daughters { earlier, last }));
        if self.chart.phrase_at(node).is_none() {
            return daughters;
        }
        let label = self.label(node);
        self.intern(Shape::Phrase { label, daughters })
    }

    pub fn of_derivation(&mut self, steps: &[TreeStep]) -> ShapeId {
        let (mut open, mut done) = (Vec::new(), Vec::new());
        for &step in steps {
            match step {
                TreeStep::Enter(..) => open.push(done.len()),
                TreeStep::Leave(node) => {
                    let parts = done.split_off(open.pop().expect("it was entered"));
                    done.push(match parts.first() {
                        Some(&earlier) => self.of_built(node, earlier, parts.get(1).copied()),
                        None => self.of_leaf(node),
                    });
                }
            }
        }
        done[0]
    }

    /// False if the edge's length or label rules the shape out.
    pub fn may_have(&mut self, node: u32, id: ShapeId) -> bool {
        let Some(edge) = self.chart.edge_numbered(node as usize) else { return true };
        edge.vertices().len() == self.width(id)
            && match self.get(id) {
                Shape::Phrase { label, .. } => self.label(node) == label,
                Shape::Words { .. } => edge.is_initial(),
                Shape::NoDaughters | Shape::Daughters { .. } => true,
            }
    }

    /// Writes a tree on one line.
    pub fn write(&self, out: &mut String, tree: ShapeId) {
        enum Piece {
            Shape(ShapeId),
            Close,
        }
        let line_start = out.len();
        let separate = |out: &mut String| {
            if out.len() > line_start {
                out.push(' ');
            }
        };
        let mut pending = vec![Piece::Shape(tree)];
        while let Some(piece) = pending.pop() {
            let Piece::Shape(id) = piece else {
                out.push(')');
                continue;
            };
            let shape = self.get(id);
            if let Shape::Phrase { label, .. } | Shape::Words { label: Some(label), .. } = shape {
                separate(out);
                out.extend(["(", &self.label_texts.symbols().text(label)]);
                pending.push(Piece::Close);
            }
            match shape {
                Shape::Words { start, stop, .. } => {
                    separate(out);
                    push_words(out, self.chart, start..stop);
                }
                Shape::Phrase { daughters, .. } => pending.push(Piece::Shape(daughters)),
                Shape::Daughters { earlier, last } => pending.extend([Piece::Shape(last), Piece::Shape(earlier)]),
                Shape::NoDaughters => {}
            }
        }
        out.push('\n');
    }
}
