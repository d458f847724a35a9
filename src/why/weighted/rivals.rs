//! The cheapest derivation that has what a question asks for, and the cheapest that lacks it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::engine::{Chart, Edge, EdgeId, Link, Role, Way};
use crate::report::Derivation;
use crate::why::goal::Goal;

/// The edges that compete for the goal's words, the cheapest first: the parses, or else the partial ones that are there.
pub fn contenders<'p>(chart: Chart<'p>, goal: &Goal) -> Vec<Edge<'p>> {
    let (report, start) = (chart.report(), goal.span.start as usize);
    let spans = || report.chunk_by(|one, other| one.start() == other.start());
    let with_goal = spans().find(|edges| goal.is_in(&Derivation::cheapest(edges[0])));
    with_goal.or_else(|| spans().rfind(|edges| edges[0].start() <= start)).unwrap_or_default().to_vec()
}

/// For each edge, the places of the links that have it as a part.
fn uses(chart: Chart<'_>) -> Vec<Vec<u32>> {
    let mut uses = vec![Vec::new(); chart.edges().len()];
    for (place, link) in (0..).zip(&chart.contents.links) {
        link.parts().for_each(|part| uses[part.0 as usize].push(place));
    }
    uses
}

/// Dijkstra's algorithm over edges, with how each got its cost.
struct Search<T> {
    best: Vec<Option<(u32, T)>>,
    queue: BinaryHeap<Reverse<(u32, EdgeId)>>,
}

impl<T: Copy> Search<T> {
    fn new(chart: Chart<'_>) -> Search<T> {
        Search { best: vec![None; chart.edges().len()], queue: BinaryHeap::new() }
    }

    fn get(&self, edge: EdgeId) -> Option<(u32, T)> {
        self.best[edge.0 as usize]
    }

    fn offer(&mut self, edge: EdgeId, cost: u32, how: T) {
        if self.get(edge).is_none_or(|(known, _)| cost < known) {
            self.best[edge.0 as usize] = Some((cost, how));
            self.queue.push(Reverse((cost, edge)));
        }
    }

    /// The next edge whose cost is final.
    fn settle(&mut self) -> Option<(EdgeId, u32)> {
        while let Some(Reverse((cost, edge))) = self.queue.pop() {
            if self.get(edge).is_some_and(|(known, _)| known == cost) {
                return Some((edge, cost));
            }
        }
        None
    }

    fn cheapest<'p>(&self, roots: &[Edge<'p>]) -> Option<(Edge<'p>, u32)> {
        roots.iter().filter_map(|&root| Some((root, self.get(root.id)?.0))).min_by_key(|&(_, cost)| cost)
    }
}

/// It goes from what was asked for up to a root, and is as cheap as it can be beside that line.
pub fn cheapest_with<'p>(roots: &[Edge<'p>], goal: &Goal) -> Option<Derivation<'p>> {
    let chart = roots.first()?.chart;
    let (links, cheapest, uses) = (&chart.contents.links, chart.cheapest(), uses(chart));
    // An edge's way, and the part of that in which the line goes on.
    let mut search: Search<(Way, Option<EdgeId>)> = Search::new(chart);
    for edge in chart.passive_edges().filter(|&edge| goal.is_edge(edge)) {
        search.offer(edge.id, edge.cost(), (cheapest.way(edge.id), None));
    }
    for (place, link) in (0..).zip(links).filter(|(_, link)| goal.is_step(chart, link)) {
        search.offer(link.edge, chart.cost_by(link), (Some(place), None));
    }
    while let Some((part, cost)) = search.settle() {
        for &place in &uses[part.0 as usize] {
            let link = &links[place as usize];
            let whole = chart.cost_by(link).saturating_add(cost - cheapest.cost(part));
            search.offer(link.edge, whole, (Some(place), Some(part)));
        }
    }
    let (root, cost) = search.cheapest(roots)?;
    let mut next_on_line = Some(root.id);
    let way_of = |edge| match search.get(edge).filter(|_| next_on_line == Some(edge)) {
        Some((_, (way, part))) => {
            next_on_line = part;
            way
        }
        None => cheapest.way(edge),
    };
    Some(Derivation::choosing(root, cost, way_of))
}

pub fn cheapest_without<'p>(roots: &[Edge<'p>], goal: &Goal) -> Option<Derivation<'p>> {
    let chart = roots.first()?.chart;
    let (links, uses, mut search) = (&chart.contents.links, uses(chart), Search::<Way>::new(chart));
    let is_allowed = |link: &Link| !goal.is_step(chart, link) && !goal.is_edge(chart.edge(link.edge));
    for edge in chart.edges().take_while(|edge| edge.is_initial()).filter(|&edge| !goal.is_edge(edge)) {
        search.offer(edge.id, edge.input_cost(), None);
    }
    for (place, link) in (0..).zip(links).filter(|(_, link)| link.role == Role::Predicted) {
        search.offer(link.edge, 0, Some(place));
    }
    // For each link, what it and its settled parts cost, and how many parts are left.
    let mut sums: Vec<_> =
        links.iter().map(|link| (chart.contents.notes.get(link.note).cost, link.parts().count())).collect();
    while let Some((part, cost)) = search.settle() {
        for &place in &uses[part.0 as usize] {
            let (link, (sum, parts_left)) = (&links[place as usize], &mut sums[place as usize]);
            (*sum, *parts_left) = (sum.saturating_add(cost), *parts_left - 1);
            if *parts_left == 0 && is_allowed(link) {
                search.offer(link.edge, *sum, Some(place));
            }
        }
    }
    let (root, cost) = search.cheapest(roots)?;
    Some(Derivation::choosing(root, cost, |edge| search.get(edge).and_then(|(_, way)| way)))
}
