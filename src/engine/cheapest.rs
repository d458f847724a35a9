//! The cheapest derivation of every edge, by Knuth's generalisation of Dijkstra's algorithm.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::chart::{Chart, Edge, EdgeId, Link, Role};
use super::notes::COST;

/// A way to build an edge: a link's place among the chart's links, or `None` for an edge of the input.
pub type Way = Option<u32>;

/// Costs are never negative, so no cheapest derivation goes round a cycle.
pub struct Cheapest(Vec<(u32, Way)>);

impl Cheapest {
    fn of(chart: Chart<'_>) -> Cheapest {
        let (links, edges) = (&chart.contents.links, chart.contents.edges.len());
        let users = Users::of(links, edges);
        let mut best: Vec<Option<(u32, Way)>> = vec![None; edges];
        for edge in chart.edges().take_while(|edge| edge.is_initial()) {
            best[edge.number()] = Some((edge.input_cost(), None));
        }
        for (index, link) in (0..).zip(links).filter(|(_, link)| link.role == Role::Predicted) {
            best[link.edge.0 as usize].get_or_insert((0, Some(index)));
        }
        let mut queue: BinaryHeap<_> = (0u32..).zip(&best).filter_map(|(id, it)| Some(turn((*it)?.0, id))).collect();
        let mut final_costs: Vec<Option<u32>> = vec![None; edges];
        while let Some(Reverse(next)) = queue.pop() {
            let (cost, id) = ((next >> 32) as u32, next as u32);
            if final_costs[id as usize].is_some() {
                continue;
            }
            final_costs[id as usize] = Some(cost);
            for &index in users.of_edge(id) {
                let link = &links[index as usize];
                let (edge, own) = (link.edge.0 as usize, chart.contents.notes.get(link.note).cost);
                let sum =
                    link.parts().try_fold(own, |sum, part| Some(sum.saturating_add(final_costs[part.0 as usize]?)));
                if let Some(sum) = sum.filter(|&sum| best[edge].is_none_or(|(known, _)| sum < known)) {
                    best[edge] = Some((sum, Some(index)));
                    queue.push(turn(sum, link.edge.0));
                }
            }
        }
        Cheapest(best.into_iter().map(|it| it.expect("an edge is first built of earlier ones")).collect())
    }

    pub fn cost(&self, edge: EdgeId) -> u32 {
        self.0[edge.0 as usize].0
    }

    pub fn way(&self, edge: EdgeId) -> Way {
        self.0[edge.0 as usize].1
    }
}

/// The cheapest edge comes first, and then the oldest. One integer is quicker to compare than a pair.
fn turn(cost: u32, edge: u32) -> Reverse<u64> {
    Reverse(u64::from(cost) << 32 | u64::from(edge))
}

/// For each edge, the links that have it as a part.
struct Users {
    starts: Vec<u32>,
    links: Vec<u32>,
}

impl Users {
    fn of(links: &[Link], edges: usize) -> Users {
        let mut starts = vec![0u32; edges + 1];
        links.iter().flat_map(|link| link.parts()).for_each(|part| starts[part.0 as usize] += 1);
        (0..edges).for_each(|edge| starts[edge + 1] += starts[edge]);
        let mut users = vec![0; starts[edges] as usize];
        for (index, link) in links.iter().enumerate().rev() {
            for part in link.parts() {
                starts[part.0 as usize] -= 1;
                users[starts[part.0 as usize] as usize] = index as u32;
            }
        }
        Users { starts, links: users }
    }

    fn of_edge(&self, edge: u32) -> &[u32] {
        &self.links[self.starts[edge as usize] as usize..self.starts[edge as usize + 1] as usize]
    }
}

impl<'p> Chart<'p> {
    /// It is worked out once for each parse.
    pub(crate) fn cheapest(self) -> &'p Cheapest {
        self.contents.cheapest.get_or_init(|| Cheapest::of(self))
    }

    /// Of the cheapest derivation that ends with this link.
    pub(crate) fn cost_by(self, link: &Link) -> u32 {
        let own = self.contents.notes.get(link.note).cost;
        link.parts().map(|part| self.cheapest().cost(part)).fold(own, u32::saturating_add)
    }
}

impl Edge<'_> {
    /// The cost of its cheapest derivation. It is 0 in a grammar that has no `cost`, `role` or `report`.
    ///
    /// ```
    /// let rules = "defrule np { (cost 3, store('np)) // (cost 7, store('np)) }";
    /// let grammar = ucp::Grammar::from_strings(rules, ":NOUN\nNN !np")?;
    /// let (mut parser, sentence) = (ucp::Parser::new(&grammar), ucp::Sentence::from_codes("((NN))")?);
    /// let costs: Vec<u32> = parser.parse(&sentence)?.parses().iter().map(|edge| edge.cost()).collect();
    /// assert_eq!(costs, [0, 3]);
    /// # Ok::<(), ucp::Error>(())
    /// ```
    pub fn cost(self) -> u32 {
        if self.chart.grammar.is_weighted { self.chart.cheapest().cost(self.id) } else { 0 }
    }

    /// What the code table or the input gives as `<* cost>`.
    pub(crate) fn input_cost(self) -> u32 {
        self.features().get(COST).and_then(|cost| cost.atom()?.parse().ok()).unwrap_or(0)
    }
}
