//! The fundamental rule: each pair of an active edge and a passive edge after it makes a task.

use super::chart::{EdgeData, EdgeId};
use super::fault::Fault;
use super::observer::{Event, Observer};
use super::run::{Run, has_value};
use crate::grammar::plan::{ALL_KEYS, FilterNames, Guard, Signature};
use crate::grammar::{Filter, SUCCEEDED};

/// An active edge, with what it asks of a passive one.
#[derive(Clone, Copy)]
struct WaitingEdge {
    id: EdgeId,
    /// Its filter passes an edge with one of these names. 0 if the filter must be run.
    names: FilterNames,
    guard: Guard,
    /// A pair without these keys is a doomed task at a glance. All of them if there is a filter.
    prefilter_mask: u64,
}

/// The edges that can meet at a vertex, in the order they entered the chart.
#[derive(Default)]
pub struct Vertex {
    incoming_active: Vec<WaitingEdge>,
    outgoing_passive: Vec<(EdgeId, Signature)>,
}

impl Vertex {
    pub fn clear(&mut self) {
        self.incoming_active.clear();
        self.outgoing_passive.clear();
    }
}

impl<O: Observer> Run<'_, O> {
    #[inline]
    pub fn meet_partners(&mut self, id: EdgeId, edge: &EdgeData) -> Result<(), Fault> {
        let plan = &self.grammar.plan;
        let partners = if let Some(action) = &edge.action {
            let mut waiting =
                WaitingEdge { id, names: FilterNames::UNKNOWN, guard: Guard::ADMITS_ALL, prefilter_mask: ALL_KEYS };
            if self.uses_guards() {
                waiting.names = plan.probes.filter_names(action.filter);
                waiting.guard = plan.guards.guard(action.next, self.chart.frames.get(action.frame).quiet);
                waiting.prefilter_mask =
                    if action.filter.entry == SUCCEEDED { waiting.guard.required_keys } else { ALL_KEYS };
            }
            self.scratch.signatures.push(Signature::UNKNOWN);
            let vertex = &mut self.scratch.vertices[edge.stop as usize];
            vertex.incoming_active.push(waiting);
            let passives = std::mem::take(&mut vertex.outgoing_passive);
            self.meet(passives.iter().map(|(passive, signature)| (&waiting, *passive, signature)));
            let vertex = &mut self.scratch.vertices[edge.stop as usize];
            vertex.outgoing_passive = passives;
            vertex.outgoing_passive.len()
        } else {
            let mut signature = Signature::UNKNOWN;
            if self.uses_guards() {
                signature = plan.probes.signature(&self.chart.arena, self.chart.arena.content(edge.structure.root()));
            }
            self.scratch.signatures.push(signature);
            let vertex = &mut self.scratch.vertices[edge.start as usize];
            vertex.outgoing_passive.push((id, signature));
            let all_waiting = std::mem::take(&mut vertex.incoming_active);
            self.meet(all_waiting.iter().map(|waiting| (waiting, id, &signature)));
            let vertex = &mut self.scratch.vertices[edge.start as usize];
            vertex.incoming_active = all_waiting;
            vertex.incoming_active.len()
        };
        self.spend(partners as u32)
    }

    #[inline(always)]
    fn meet<'a>(&mut self, mut pairs: impl ExactSizeIterator<Item = (&'a WaitingEdge, EdgeId, &'a Signature)>) {
        let (mut unnumbered, mut filtered) = (pairs.len(), 0);
        while let Some((waiting, passive, signature)) =
            pairs.find(|(waiting, _, signature)| waiting.prefilter_mask & signature.keys != 0)
        {
            if !waiting.names.any_in(signature)
                && (waiting.names != FilterNames::UNKNOWN || !self.passes_filter(waiting.id, passive))
            {
                (unnumbered, filtered) = (unnumbered - 1, filtered + 1);
            } else if waiting.guard.admits(signature) {
                self.count_tasks((unnumbered - pairs.len() - 1) as u32);
                self.queue(waiting.id, passive, None);
                unnumbered = pairs.len();
            }
        }
        self.count_tasks(unnumbered as u32);
        self.chart.stats.filtered_pairs += filtered;
    }

    #[inline(never)]
    fn passes_filter(&mut self, active: EdgeId, passive: EdgeId) -> bool {
        let filter = self.action(active).filter;
        if filter.entry == SUCCEEDED {
            return true;
        }
        let passed = self.run_filter(filter, passive);
        self.emit(|_| Event::Filter { active, passive, passed });
        passed
    }

    fn run_filter(&self, filter: Filter, passive: EdgeId) -> bool {
        let arena = &self.chart.arena;
        let root = arena.content(self.chart.edge(passive).structure.root());
        let mut at = filter.entry;
        loop {
            let node = self.grammar.node(at);
            let Some(name) = node.expr.tested_attribute() else { return at == SUCCEEDED };
            at = if has_value(arena.get(root, name)) { node.on_success } else { node.on_failure };
        }
    }
}
