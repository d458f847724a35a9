//! Two versions of a language over one text.

use std::fmt::Write;

use serde_json::json;

use super::examined::Examined;
use super::totals::Totals;
use crate::check::Finding;
use crate::diff::{Alarm, BestDiff, DiffOptions, Style, SuggestionChange};
use crate::report::infallible;

const FORMAT: &str = "ucp-compare";
const VERSION: u64 = 1;

/// The report of `ucp compare`: a [`BestDiff`] whose alarms are the checker's findings, and the totals of each side.
pub struct VersionDiff {
    diff: BestDiff,
    style: Style,
    totals: [Totals; 2],
}

impl VersionDiff {
    /// A comparison of no sentences yet.
    pub fn new(options: DiffOptions, style: Style) -> VersionDiff {
        VersionDiff { diff: BestDiff::new(options, style), style, totals: Default::default() }
    }

    /// The differences of the next sentence, which are empty if there are none.
    pub fn compare(&mut self, before: &Examined, after: &Examined) -> String {
        self.totals[0].add(before);
        self.totals[1].add(after);
        let [reference, other] = [before, after].map(Examined::analysis_with_findings);
        let (sides, suggestions) = ([reference.as_ref(), other.as_ref()], changed_suggestions(before, after));
        self.diff.compare_checked(after.number, Some(&after.place), sides, suggestions)
    }

    /// Whether no sentence has differed. The work may have.
    pub fn is_equal(&self) -> bool {
        self.diff.is_equal()
    }

    /// The summary of the differences, and then the coverage and the work before and after.
    pub fn summary(&self) -> String {
        let (mut out, [before, after]) = (self.diff.summary(), &self.totals);
        if self.style == Style::Json {
            return format!(
                "{out}{}\n",
                json!({"format": FORMAT, "version": VERSION, "before": before, "after": after})
            );
        }
        infallible(writeln!(out, "\n{:24}{:>11}{:>11}{:>9}", "", "before", "after", "change"));
        for (before, after) in before.rows().into_iter().zip(after.rows()) {
            let change = i128::from(after.count) - i128::from(before.count);
            let change = if change == 0 { String::new() } else { format!("{change:+}") };
            let line = format!("{:24}{:>11}{:>11} {change:>8}", before.title, before.count, after.count);
            infallible(writeln!(out, "{}", line.trim_end()));
        }
        out
    }
}

fn changed_suggestions(before: &Examined, after: &Examined) -> Vec<SuggestionChange> {
    let change = |later: &Finding| {
        let earlier = before.findings.iter().find(|it| it.code == later.code && it.characters == later.characters)?;
        (earlier.suggestions != later.suggestions).then(|| SuggestionChange {
            alarm: Alarm { code: later.code.clone(), vertices: later.vertices.clone(), words: later.words.clone() },
            suggestions: [earlier.suggestions.clone(), later.suggestions.clone()],
        })
    };
    after.findings.iter().filter_map(change).collect()
}
