//! Plain categories. An edge's whole structure is the atom of its category, and each state of the
//! trie of rules is a `defrule` that chooses by that atom.

use super::{CORNER, Strategy, Translation};
use crate::cfg::{Declarative, Sym, Trie};
use crate::syntax::{quote_atom, quote_word};

const PREAMBLE: &str = "
# Rules that begin alike share a `defrule`. Each ends in `/ continue`, because `advance` keeps
# untried alternatives: were a later step to fail, an earlier one would go on with the wrong edge.
";

pub fn translate(grammar: &Declarative, strategy: Strategy, out: &mut Translation) {
    let words = grammar.symbols().filter(|&symbol| grammar.is_terminal(symbol)).map(|word| grammar.name(word));
    out.add_codes("word", words.map(|word| (word, word.to_owned())), strategy);
    out.rules += PREAMBLE;
    let trie = Trie::new(grammar, strategy == Strategy::TopDown);
    let mut has_rules = vec![false; grammar.symbols().len()];
    grammar.rules.iter().for_each(|rule| has_rules[rule.mother.index()] = true);
    let atoms = grammar.symbols().map(|symbol| quote_atom(grammar.name(symbol))).collect();
    let writer = Writer { grammar, trie: &trie, strategy, has_rules, atoms };
    if let (Some(start), Strategy::TopDown) = (grammar.start, strategy) {
        out.rules += &format!("\ndefrule start.rule {{ process({}) }}\n", writer.finder(start));
    }
    for &(mother, root) in &trie.roots {
        let mut pending = vec![(root, Vec::new())];
        while let Some((state, found)) = pending.pop() {
            writer.write_state(&mut out.rules, mother, state, &found);
            // The comment shows the last few daughters; all of them could make the file quadratic.
            let longer = |symbol| found.iter().skip(usize::from(found.len() >= 8)).copied().chain([symbol]).collect();
            let waiting = trie.state(state).next.iter().rev().filter(|&&(_, next)| !trie.state(next).next.is_empty());
            pending.extend(waiting.map(|&(symbol, next)| (next, longer(symbol))));
        }
    }
}

struct Writer<'a> {
    grammar: &'a Declarative,
    trie: &'a Trie,
    strategy: Strategy,
    has_rules: Vec<bool>,
    atoms: Vec<String>,
}

impl Writer<'_> {
    fn finder(&self, category: Sym) -> String {
        quote_word(&format!("find.{}", self.grammar.name(category)))
    }

    fn write_state(&self, out: &mut String, mother: Option<Sym>, state: u32, found: &[Sym]) {
        let (grammar, own) = (self.grammar, self.trie.state(state));
        let mother_atom = |&rule: &u32| &self.atoms[grammar.rule(rule).mother.index()];
        if found.is_empty() {
            out.extend(["\ndefrule ", &mother.map_or(CORNER.to_owned(), |mother| self.finder(mother)), " {\n"]);
        } else {
            *out += &format!(
                "\n# {} -> {} ...\ndefrule after.{state} {{\n",
                mother.map_or("...", |it| grammar.name(it)),
                grammar.names(found)
            );
        }
        let empty =
            own.complete.iter().filter(|_| found.is_empty()).map(|rule| format!("minorstore({})", mother_atom(rule)));
        let asked =
            own.next.iter().filter(|(symbol, _)| self.strategy == Strategy::TopDown && self.has_rules[symbol.index()]);
        let at_word: Vec<String> =
            empty.chain(asked.map(|&(symbol, _)| format!("process({})", self.finder(symbol)))).collect();
        let mut lead = "    ";
        if !at_word.is_empty() {
            *out += &format!("    <* word>, {}, failure\n", at_word.join(", "));
            lead = "  / ";
        }
        for words in [false, true] {
            for &(symbol, next) in own.next.iter().filter(|&&(symbol, _)| grammar.is_terminal(symbol) == words) {
                out.extend([
                    std::mem::replace(&mut lead, "  / "),
                    if words { "<* word> = " } else { "<*> = " },
                    &self.atoms[symbol.index()],
                ]);
                self.trie.state(next).complete.iter().for_each(|rule| out.extend([", store(", mother_atom(rule), ")"]));
                if !self.trie.state(next).next.is_empty() {
                    *out += &format!(", advance(after.{next})");
                }
                out.push('\n');
            }
        }
        *out += "  / continue\n}\n";
    }
}
