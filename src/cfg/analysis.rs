//! What can be known of a grammar before any sentence.

use super::{Declarative, Rule, Sym};
use crate::grammar::nullable;

impl Declarative {
    /// For each symbol, the indices of the rules for which `key` gives it.
    pub(crate) fn rules_by<I: IntoIterator<Item = Sym>>(&self, key: impl Fn(&Rule) -> I) -> Vec<Vec<u32>> {
        let mut index = vec![Vec::new(); self.symbols().len()];
        for (number, rule) in self.rules.iter().enumerate() {
            key(rule).into_iter().for_each(|symbol| index[symbol.index()].push(number as u32));
        }
        index
    }

    #[inline]
    pub(crate) fn rule(&self, index: u32) -> &Rule {
        &self.rules[index as usize]
    }

    pub(crate) fn empty_rules(&self) -> impl Iterator<Item = u32> {
        (0..self.rules.len() as u32).filter(|&rule| self.rule(rule).daughters.is_empty())
    }

    /// For each symbol, whether it can derive no words.
    pub(crate) fn nullable(&self) -> Vec<bool> {
        nullable(
            self.symbols().len(),
            &self.rules,
            |rule| (rule.mother.index(), &rule.daughters),
            |it| Some(it.index()),
        )
    }

    /// A rule on a cycle that leads from mothers to the daughters that `follows` picks.
    pub(crate) fn rule_on_cycle(&self, follows: impl Fn(&Rule) -> &[Sym]) -> Option<&Rule> {
        let by_mother = self.rules_by(|rule| [rule.mother]);
        let steps = |symbol: Sym| {
            let rules = by_mother[symbol.index()].iter().map(|&rule| self.rule(rule));
            rules.flat_map(|rule| follows(rule).iter().map(move |&daughter| (rule, daughter)))
        };
        // `Some(true)` while the search is below a symbol.
        let mut is_open = vec![None; self.symbols().len()];
        for root in self.symbols() {
            let mut path = Vec::from_iter(is_open[root.index()].is_none().then(|| (root, steps(root))));
            while let Some((symbol, rest)) = path.last_mut() {
                is_open[symbol.index()] = Some(true);
                match rest.next().map(|(rule, daughter)| (rule, daughter, is_open[daughter.index()])) {
                    Some((rule, _, Some(true))) => return Some(rule),
                    Some((_, daughter, None)) => path.push((daughter, steps(daughter))),
                    Some(_) => {}
                    None => is_open[path.pop()?.0.index()] = Some(false),
                }
            }
        }
        None
    }
}

impl Rule {
    /// The daughters that its first word can belong to.
    pub(crate) fn left_corners(&self, nullable: &[bool]) -> &[Sym] {
        let empty = self.daughters.iter().take_while(|daughter| nullable[daughter.index()]).count();
        &self.daughters[..self.daughters.len().min(empty + 1)]
    }
}
