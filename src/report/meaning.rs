//! Each parse's meaning: the feature `SEM` of its root.

use std::fmt::{self, Write};

use crate::engine::{Chart, Edge};
use crate::fs::Value;
use crate::terms::Extractor;

const FEATURE: &str = "sem";

impl<'p> Edge<'p> {
    /// Its feature `SEM`, in any case, as NLTK shows it. A tuple of words is those words. `None` if it has no such feature.
    ///
    /// ```
    /// let rules = "% start S\nS[SEM=<?v(?n)>] -> N[SEM=?n] V[SEM=?v]\nN[SEM=<kim>] -> 'Kim'\nV[SEM=<\\x.run(x)>] -> 'runs'";
    /// let files = ucp::Files::from_reader(|_| Ok(rules.into()));
    /// let grammar = ucp::Grammar::load_with("sem.fcfg", &Default::default(), &files)?;
    /// let (mut parser, sentence) = (ucp::Parser::new(&grammar), ucp::Sentence::from_words("Kim runs"));
    /// assert_eq!(parser.parse(&sentence)?.parses()[0].meaning().unwrap(), "run(kim)");
    /// # Ok::<(), ucp::Error>(())
    /// ```
    pub fn meaning(self) -> Option<String> {
        let value = self.meaning_feature()?;
        // A rule file's structure may hold anything, so it has its own notation to fall back on.
        Some(Extractor::default().datum(value).map_or_else(|_| value.to_string(), |datum| datum.meaning()))
    }

    pub(super) fn meaning_feature(self) -> Option<Value<'p>> {
        self.features().attributes().find(|(name, _)| name.eq_ignore_ascii_case(FEATURE)).map(|(_, value)| value)
    }
}

/// A line for each tree, in the order of the trees, and then an empty one.
pub fn write(out: &mut String, chart: Chart<'_>, max_trees: usize) -> fmt::Result {
    let parses = chart.parses();
    let (forest, counts) = chart.counted_forest(&parses);
    let mut left = max_trees;
    for edge in parses {
        let (mut trees, mut listed) = (0, Ok(()));
        if let Some(count) = counts.of(edge.id.0).to_u64() {
            trees = count.min(left as u64) as usize;
        } else {
            let mut own = forest.trees(edge.id.0, &counts, chart.phrases()).take(left);
            listed = own.try_for_each(|tree| tree.map(|_| trees += 1));
        }
        let meaning =
            edge.meaning().filter(|it| !it.is_empty()).unwrap_or("?".to_owned()).replace(char::is_control, " ");
        (0..trees).try_for_each(|_| writeln!(out, "{meaning}"))?;
        if let Err(given_up) = listed {
            writeln!(out, "# {given_up}")?;
            break;
        }
        left -= trees;
    }
    writeln!(out)
}
