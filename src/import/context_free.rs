//! Plain categories. An edge's whole structure is the atom of its category, and each state of the
//! trie of rules is a `defrule` that chooses by that atom.

use super::gates::Gates;
use super::rule_writer::{Mark, RuleWriter, Spelling};
use super::{CORNER, Strategy, Translation};
use crate::cfg::{Declarative, Sym, Trie};
use crate::fs::Side;
use crate::syntax::tree::Expr;

const PREAMBLE: &str = "
# Rules that begin alike share a `defrule`. Each ends in `/ continue`, because `advance` keeps
# untried alternatives: were a later step to fail, an earlier one would go on with the wrong edge.
";
/// The attribute that holds a word. A category is an edge's whole structure.
pub const WORD: &str = "word";
const NEXT_ALTERNATIVE: &str = "\n  / ";
/// The comment on a state shows only so many of the last daughters; all of them could make the file quadratic.
const MOST_SHOWN: usize = 8;

pub fn translate(grammar: &Declarative, strategy: Strategy, translation: &mut Translation) {
    let words = grammar.symbols().filter(|&symbol| grammar.is_terminal(symbol)).map(|word| grammar.name(word));
    translation.add_codes(WORD, words.map(|word| (word, word.to_owned())), strategy);
    let out = &mut translation.rules;
    out.write(PREAMBLE);
    let trie = Trie::new(grammar, strategy == Strategy::TopDown);
    let mut has_rules = vec![false; grammar.symbols().len()];
    grammar.rules.iter().for_each(|rule| has_rules[rule.mother.index()] = true);
    let atoms = grammar.symbols().map(|symbol| out.spelling_of_atom(grammar.name(symbol))).collect();
    let writer = Writer { grammar, trie: &trie, strategy, has_rules, atoms };
    if let (Some(start), Strategy::TopDown) = (grammar.start, strategy) {
        out.write("\n");
        out.short_rule("start.rule", |out| out.process(&writer.finder(start)));
    }
    let mut gates = Gates::default();
    for &(mother, root) in &trie.roots {
        let mut pending = vec![(root, Vec::new())];
        while let Some((state, found)) = pending.pop() {
            writer.write_state(out, &mut gates, mother, state, &found);
            let longer = |symbol| [&found[usize::from(found.len() >= MOST_SHOWN)..], &[symbol]].concat();
            let waiting = trie.state(state).next.iter().rev().filter(|&&(_, next)| !trie.state(next).next.is_empty());
            pending.extend(waiting.map(|&(symbol, next)| (next, longer(symbol))));
        }
    }
    gates.trie = Some(trie);
    translation.gates = gates;
}

struct Writer<'a> {
    grammar: &'a Declarative,
    trie: &'a Trie,
    strategy: Strategy,
    has_rules: Vec<bool>,
    atoms: Vec<Spelling>,
}

impl Writer<'_> {
    fn finder(&self, category: Sym) -> String {
        format!("find.{}", self.grammar.name(category))
    }

    fn mother_atom(&self, rule: u32) -> &Spelling {
        &self.atoms[self.grammar.rule(rule).mother.index()]
    }

    fn write_state(&self, out: &mut RuleWriter, gates: &mut Gates, mother: Option<Sym>, state: u32, found: &[Sym]) {
        let (grammar, own) = (self.grammar, self.trie.state(state));
        out.write("\n");
        let name = if found.is_empty() {
            out.begin_rule(&mother.map_or(CORNER.to_owned(), |mother| self.finder(mother)))
        } else {
            out.text.extend(["# ", mother.map_or("...", |it| grammar.name(it)), " -> "]);
            found.iter().for_each(|&symbol| out.text.extend([grammar.name(symbol), " "]));
            out.write("...\n");
            out.begin_rule(&after(state))
        };
        out.write(" {\n    ");
        let alternatives = out.mark();
        self.write_work_at_word(out, state, found.is_empty());
        for words in [false, true] {
            for &(symbol, next) in own.next.iter().filter(|&&(symbol, _)| grammar.is_terminal(symbol) == words) {
                self.write_step(out, gates, alternatives, symbol, next);
            }
        }
        out.write(NEXT_ALTERNATIVE);
        out.succeed();
        out.finish_list(alternatives, Expr::Any);
        out.write("\n}\n");
        out.end_rule(name);
    }

    /// What is done once at a vertex: empty rules are stored, and the next daughters are asked for.
    fn write_work_at_word(&self, out: &mut RuleWriter, state: u32, is_first: bool) {
        let own = self.trie.state(state);
        let empty = if is_first { &own.complete[..] } else { &[] };
        let next = if self.strategy == Strategy::TopDown { &own.next[..] } else { &[] };
        let asked: Vec<Sym> = next.iter().map(|it| it.0).filter(|symbol| self.has_rules[symbol.index()]).collect();
        if empty.is_empty() && asked.is_empty() {
            return;
        }
        let sequence = out.mark();
        out.test(|out| out.path(Side::Passive, &[WORD]));
        for &rule in empty {
            out.write(", ");
            out.minorstore(|out| out.spelt_atom(self.mother_atom(rule)));
        }
        for symbol in asked {
            out.write(", ");
            out.process(&self.finder(symbol));
        }
        out.write(", ");
        out.failure();
        out.finish_list(sequence, Expr::All);
    }

    /// The alternative that takes `symbol`, and so comes to the state `next`.
    fn write_step(&self, out: &mut RuleWriter, gates: &mut Gates, alternatives: Mark, symbol: Sym, next: u32) {
        out.separate(alternatives, NEXT_ALTERNATIVE);
        let sequence = out.mark();
        let path: &[&str] = if self.grammar.is_terminal(symbol) { &[WORD] } else { &[] };
        out.equal(|out| out.path(Side::Passive, path), |out| out.spelt_atom(&self.atoms[symbol.index()]));
        for &rule in &self.trie.state(next).complete {
            out.write(", ");
            gates.completing.push((out.store(|out| out.spelt_atom(self.mother_atom(rule))), rule));
        }
        if !self.trie.state(next).next.is_empty() {
            out.write(", ");
            gates.entering_state.push((out.advance(&after(next)), next));
        }
        out.finish_list(sequence, Expr::All);
    }
}

fn after(state: u32) -> String {
    format!("after.{state}")
}
