//! The initial chart: the start rule, and the edges of each reading.

use super::Stop;
use super::chart::EdgeData;
use super::fault::Fault;
use super::limits::Limit;
use super::observer::Observer;
use super::run::{Run, WORDS_PER_STEP};
use super::stack::Action;
use crate::fs::{Content, Protected};
use crate::grammar::{CodeLine, Rule};
use crate::input::Reading;
use crate::source::{Diagnostic, Error};
use crate::symbol::Symbol;

/// So few features of a reading are not worth counting.
const FREE_FEATURES: usize = 64;

impl<O: Observer> Run<'_, O> {
    pub fn initialise(&mut self) -> Result<(), Stop> {
        let mut errors = Vec::new();
        let added = self.add_initial_edges(&mut errors);
        self.chart.initial_edges = self.chart.edges.len() as u32;
        Error::check(errors).map_err(|error| Stop { error, at_limit: false })?;
        added.map_err(|fault| self.stop_before_tasks(&fault))
    }

    fn add_initial_edges(&mut self, errors: &mut Vec<Diagnostic>) -> Result<(), Fault> {
        let (grammar, sentence) = (self.grammar, self.sentence);
        if let Some(start) = grammar.rule(Symbol::START_RULE) {
            self.add_initial_rule(start, 0)?;
        }
        for reading in &sentence.readings {
            if sentence.is_characters {
                self.add_character(reading)?;
                continue;
            }
            let Some(code) = grammar.code(sentence.name(reading.code)) else {
                if !sentence.may_have_unknown_codes && errors.len() < Error::MOST_SHOWN {
                    errors.push(
                        grammar
                            .undeclared_code(sentence.name(reading.code))
                            .at(sentence.source.locate(reading.origin.clone())),
                    );
                }
                continue;
            };
            if reading.in_phrase && !grammar.phrase_words {
                continue;
            }
            self.check_features(reading)?;
            for line in &code.lines {
                for &rule in &line.rules {
                    self.add_initial_rule(grammar.rule_at(rule), reading.vertices.start)?;
                }
                match self.structure_of(reading, line) {
                    Ok(structure) => {
                        let (start, stop) = (reading.vertices.start, reading.vertices.end);
                        self.add_edge(EdgeData { start, stop, creator: 0, structure, action: None }, |_| None)?;
                    }
                    Err(clash) => errors.push(clash),
                }
                self.chart.arena.discard_unprotected();
            }
        }
        Ok(())
    }

    /// The reading's code is the character itself, and needs no table.
    fn add_character(&mut self, reading: &Reading) -> Result<(), Fault> {
        let character = self.chart.names.intern(&self.grammar.interner, self.sentence.name(reading.code));
        let root = self.chart.arena.new_structure(&[(Symbol::CHAR, Some(character))]);
        let (structure, vertices) = (self.chart.arena.copy_out(root), &reading.vertices);
        self.add_edge(
            EdgeData { start: vertices.start, stop: vertices.end, creator: 0, structure, action: None },
            |_| None,
        )
    }

    fn add_initial_rule(&mut self, rule: &Rule, vertex: u32) -> Result<(), Fault> {
        let action = Some(self.fresh_action(rule));
        self.add_edge(EdgeData { start: vertex, stop: vertex, creator: 0, structure: Protected::NIL, action }, |_| None)
    }

    /// The action of an edge that starts `rule` on an empty stack.
    pub fn fresh_action(&mut self, rule: &Rule) -> Action {
        Action { filter: rule.filter, frame: self.chart.frames.push_bottom(rule.id), paused_at: None, next: rule.entry }
    }

    /// Each attribute is looked for among those before it, so a very wide structure is much work.
    fn check_features(&mut self, reading: &Reading) -> Result<(), Fault> {
        let (features, mut widths) = (self.sentence.features(reading), Vec::new());
        for feature in features.iter().skip(FREE_FEATURES.min(self.settings.limits.depth as usize)) {
            if feature.depth >= self.settings.limits.depth {
                return Err(Limit::Depth.into());
            }
            widths.resize(feature.depth as usize + 1, 0);
            widths[feature.depth as usize] += 1;
            self.spend(widths[feature.depth as usize] / WORDS_PER_STEP)?;
        }
        Ok(())
    }

    /// The table's features, unified with those of the input.
    fn structure_of(&mut self, reading: &Reading, line: &CodeLine) -> Result<Protected, Diagnostic> {
        let root = self.chart.arena.new_structure(&line.features);
        let snapshot = self.chart.arena.snapshot();
        let added = self.add_features(root, reading);
        self.chart.arena.commit(snapshot);
        match added {
            Ok(()) => Ok(self.chart.arena.copy_out(root)),
            Err((feature, found)) => Err(self.clashing_feature(reading, line, feature, found)),
        }
    }

    /// On a clash, gives the index of the feature and the value that was in its way.
    fn add_features(&mut self, root: Content, reading: &Reading) -> Result<(), (usize, Content)> {
        let (arena, names, parents) = (&mut self.chart.arena, &mut self.chart.names, &mut self.scratch.parents);
        let (grammar, sentence) = (self.grammar, self.sentence);
        let mut intern = |name, is_attribute: bool| match (sentence.name(name), &grammar.spellings) {
            (text, None) => names.intern(&grammar.interner, text),
            (text, Some(_)) if is_attribute => names.intern(&grammar.interner, &text.to_lowercase()),
            (text, Some(_)) => grammar.respell(text).unwrap_or_else(|| names.intern(&grammar.interner, text)),
        };
        parents.clear();
        for (index, feature) in self.sentence.features(reading).iter().enumerate() {
            parents.truncate(feature.depth as usize);
            let parent = arena.refresh(parents.last().copied().unwrap_or(root));
            let value =
                arena.get_or_add(parent, intern(feature.attribute, true)).ok_or((index.saturating_sub(1), parent))?;
            if let Some(atom) = feature.atom {
                arena.unify(value, Content::Atom(intern(atom, false))).map_err(|clash| (index, clash.left))?;
            }
            parents.push(value);
        }
        Ok(())
    }

    fn clashing_feature(&self, reading: &Reading, line: &CodeLine, index: usize, found: Content) -> Diagnostic {
        let sentence = self.sentence;
        let features = &sentence.features(reading)[..=index];
        let mut path = Vec::new();
        for feature in features {
            path.truncate(feature.depth as usize);
            path.push(sentence.name(feature.attribute));
        }
        let given = features[index].atom.map_or("a structure".to_owned(), |atom| format!("'{}", sentence.name(atom)));
        let (code, path, found) = (sentence.name(reading.code), path.join(" "), self.view().value(found));
        let message = format!("the input gives <* {path}> as {given}, but in `{code}` it is {found}");
        let note = format!("`{code}` is defined at {}", self.grammar.sources.place(line.span));
        sentence.source.error(reading.origin.clone(), message).note(note)
    }
}
