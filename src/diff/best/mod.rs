//! Compares only what a grammar decides: the best analysis of each sentence.

mod changes;
mod subtrees;
mod summary;

use serde_json::json;

pub use changes::{Alarm, AnalysisChanges, SuggestionChange};
pub use subtrees::changed_subtrees;

use self::summary::Summary;
use super::pairing::{Key, Pairing};
use super::show::{SIDES, VERSION};
use super::{ChartFile, DiffOptions, Style};
use crate::analysis::SentenceAnalysis;
use crate::report::infallible;
use crate::source::{Error, printable};

const FORMAT: &str = "ucp-best-diff";

/// Compares best analyses with their references, one sentence at a time, as `ucp diff --best` does.
///
/// ```
/// use ucp::{BestDiff, DiffOptions, Grammar, Parser, Sentence, Style};
///
/// let sentence = Sentence::from_codes("(#(hon PN))")?;
/// let analyse = |rules| Ok::<_, ucp::Error>(Parser::new(&Grammar::from_strings(rules, ":PRON\nPN !s")?).parse(&sentence)?.best_analysis());
/// let before = analyse("goal s defrule s { role 'subject, <& cat> :=: 's, store }")?;
/// let after = analyse("goal s defrule s { role 'object, <& cat> :=: 's, store }")?;
///
/// let mut diff = BestDiff::new(DiffOptions::default(), Style::Plain);
/// let lines = diff.compare(1, Some(&before), Some(&after));
/// assert_eq!(lines, "Sentence 1: hon\n- 1--2 (PRON:subject hon)\n+ 1--2 (PRON:object hon)\n\n");
/// # Ok::<(), ucp::Error>(())
/// ```
pub struct BestDiff {
    options: DiffOptions,
    style: Style,
    summary: Summary,
}

impl BestDiff {
    /// A comparison of no sentences yet. Of the options, only `ignore` and `ignore_costs` matter.
    pub fn new(options: DiffOptions, style: Style) -> BestDiff {
        BestDiff { options, style, summary: Summary::default() }
    }

    /// The differences of a sentence, which are empty if there are none. A side that could not parse it is `None`.
    pub fn compare(
        &mut self,
        number: u64,
        reference: Option<&SentenceAnalysis>,
        other: Option<&SentenceAnalysis>,
    ) -> String {
        self.compare_checked(number, None, [reference, other], Vec::new())
    }

    /// `place` is the sentence's file and line.
    pub(crate) fn compare_checked(
        &mut self,
        number: u64,
        place: Option<&str>,
        sides: [Option<&SentenceAnalysis>; 2],
        suggestions: Vec<SuggestionChange>,
    ) -> String {
        self.summary.sentences += 1;
        let [reference, other] = sides;
        match sides.map(|side| side.is_some_and(|analysis| analysis.is_complete)) {
            [false, true] => self.summary.gained_parse.push(number),
            [true, false] => self.summary.lost_parse.push(number),
            _ => {}
        }
        let Some(parsed) = other.or(reference) else {
            self.summary.parsed_by_neither.push(number);
            return String::new();
        };
        // The alarms of a sentence that only one side parsed are gained or lost too.
        let without_alarms = SentenceAnalysis { errors: Vec::new(), ..parsed.clone() };
        let mut changes = AnalysisChanges::between(sides.map(|side| side.unwrap_or(&without_alarms)), &self.options);
        if !suggestions.is_empty() {
            changes.get_or_insert_default().suggestions = suggestions;
        }
        let absence = sides.iter().position(Option::is_none).map(|side| format!("not parsed in the {}", SIDES[side]));
        changes.iter().for_each(|changes| self.summary.add(number, changes));
        match (&changes, &absence) {
            (None, None) if reference.map(|it| it.is_complete) == other.map(|it| it.is_complete) => String::new(),
            _ => self.describe(number, place, &parsed.text, absence, changes),
        }
    }

    fn describe(
        &mut self,
        number: u64,
        place: Option<&str>,
        text: &str,
        absence: Option<String>,
        changes: Option<AnalysisChanges>,
    ) -> String {
        self.summary.different += 1;
        if self.style == Style::Json {
            let best = changes.unwrap_or_default().to_json();
            let object = json!({"format": FORMAT, "version": VERSION, "sentence": number, "place": place, "text": text, "absence": absence, "best": best});
            return format!("{object}\n");
        }
        let absence = absence.map_or(String::new(), |absence| format!(", {absence}"));
        let place = place.map_or(String::new(), |place| format!(" ({})", printable(place)));
        let mut out = format!("Sentence {number}{place}{absence}: {}\n", printable(text));
        infallible(changes.unwrap_or_default().write(&mut out, self.style));
        out + "\n"
    }

    /// Pairs the sentences of two files by their text, and hands the differences of each to `write`.
    ///
    /// Fails at a chart that was stored without its best analysis.
    pub fn compare_files(
        &mut self,
        mut reference: ChartFile<'_>,
        mut other: ChartFile<'_>,
        mut write: impl FnMut(&str) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let key = |analysis: &Option<SentenceAnalysis>| analysis.as_ref().map(|it| Key::Text(it.text.clone()));
        let mut read = || Ok::<_, Error>(reference.next_analysis()?.map(|analysis| (key(&analysis), analysis)));
        let (mut pairing, mut unpaired, mut number) = (Pairing::default(), Vec::new(), 0);
        while let Some(analysis) = other.next_analysis()? {
            number += 1;
            match pairing.take(key(&analysis).as_slice(), &mut read)? {
                Some(earlier) => write(&self.compare(number, earlier.as_ref(), analysis.as_ref()))?,
                None => unpaired.push((number, pairing.due(), analysis)),
            }
        }
        for (number, due, analysis) in unpaired {
            write(&match pairing.take_without_text(due) {
                Some(earlier) => self.compare(number, earlier.as_ref(), analysis.as_ref()),
                None => self.describe_unpaired(number, 1, analysis),
            })?;
        }
        while let Some((number, analysis)) = pairing.next_left(&mut read)? {
            write(&self.describe_unpaired(number, 0, analysis))?;
        }
        Ok(())
    }

    fn describe_unpaired(&mut self, number: u64, side: usize, analysis: Option<SentenceAnalysis>) -> String {
        self.summary.sentences += 1;
        [&mut self.summary.only_in_reference, &mut self.summary.only_in_other][side].push(number);
        self.describe(
            number,
            None,
            &analysis.unwrap_or_default().text,
            Some(format!("only in the {}", SIDES[side])),
            None,
        )
    }

    /// Whether no sentence has differed.
    pub fn is_equal(&self) -> bool {
        self.summary.different == 0
    }

    /// The verdict, the sentences by their kind of change, and the alarms that were gained and lost by code.
    pub fn summary(&self) -> String {
        if self.style == Style::Json {
            let object =
                json!({"format": FORMAT, "version": VERSION, "equal": self.is_equal(), "summary": self.summary});
            return format!("{object}\n");
        }
        let mut text = String::new();
        infallible(self.summary.write(&mut text));
        text
    }
}
