//! The report on a corpus, for people and as JSON.

use std::fmt::{self, Display, Formatter};

use serde_json::{Value, json};

use super::mining::Trouble;
use super::totals::percent;
use super::{Coverage, Ranked};
use crate::source::printable;

const FORMAT: &str = "ucp-coverage";
const VERSION: u64 = 1;
/// Of a sentence, in characters.
const LONGEST_SHOWN: usize = 110;

impl Coverage {
    /// The report as one JSON object on one line.
    pub fn to_json(&self) -> String {
        let counted = |name: &str, items: Vec<(&str, u64)>| -> Vec<Value> {
            items.into_iter().map(|(item, count)| json!({name: item, "count": count})).collect()
        };
        json!({
            "format": FORMAT, "version": VERSION, "totals": self.totals,
            "gold": self.accuracy.as_ref().map(|accuracy| accuracy.report(self.list_length).to_json()),
            "alarms": counted("code", self.alarms_by_code()),
            "unknown_words": counted("word", self.commonest_unknown_words()),
            "limits_met": self.limits_met, "dearest": self.dearest, "most_tasks": self.most_tasks,
            "without_full_parse": self.miner.suspects(Trouble::NoFullParse, self.list_length),
            "with_grammar_alarm": self.miner.suspects(Trouble::GrammarAlarm, self.list_length),
            "exact": self.is_exact(),
        })
        .to_string()
    }

    fn write_suspects(&self, out: &mut Formatter<'_>, title: &str, trouble: Trouble) -> fmt::Result {
        let suspects = self.miner.suspects(trouble, self.list_length);
        write_title(out, title, &suspects)?;
        for suspect in suspects {
            let (share, words) = (percent(suspect.troubled.into(), suspect.sentences.into()), printable(suspect.words));
            writeln!(out, "{share:>8}  {words}  ({} of {})", suspect.troubled, suspect.sentences)?;
            for example in suspect.examples {
                writeln!(out, "{:12}{}: {}", "", printable(&example.place), around(&example.text, suspect.words))?;
            }
        }
        Ok(())
    }
}

impl Display for Coverage {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        for row in self.totals.rows() {
            writeln!(out, "{}", format!("{:24}{:>11}{:>8}", row.title, row.count, row.share()).trim_end())?;
        }
        if let Some(accuracy) = &self.accuracy {
            accuracy.report(self.list_length).fmt(out)?;
        }
        for (title, items) in
            [("Alarms by code", self.alarms_by_code()), ("Unknown words", self.commonest_unknown_words())]
        {
            write_title(out, title, &items)?;
            items.iter().try_for_each(|(item, count)| writeln!(out, "{count:>8}  {}", printable(item)))?;
        }
        let lists = [
            ("Sentences that met a limit, with their tasks", &self.limits_met),
            ("The dearest sentences, by their cost", &self.dearest),
            ("The sentences that took the most tasks", &self.most_tasks),
        ];
        for (title, sentences) in lists {
            write_title(out, title, sentences)?;
            for Ranked { value, place, text, .. } in sentences {
                writeln!(out, "{value:>8}  {}: {}", printable(place), around(text, ""))?;
            }
        }
        self.write_suspects(
            out,
            "Words that go with no full parse, by the share of their sentences",
            Trouble::NoFullParse,
        )?;
        self.write_suspects(
            out,
            "Words that go with a grammar alarm, by the share of their sentences",
            Trouble::GrammarAlarm,
        )?;
        if !self.is_exact() {
            writeln!(out, "\nRare words and pairs were forgotten to save memory, so their counts may be too low.")?;
        }
        Ok(())
    }
}

/// An empty list gets none.
fn write_title<T>(out: &mut Formatter<'_>, title: &str, list: &[T]) -> fmt::Result {
    if list.is_empty() { Ok(()) } else { writeln!(out, "\n{title}") }
}

/// A long sentence is cut down to the part around the first place of some words, which are in lower case.
fn around(text: &str, words: &str) -> String {
    let (characters, lower): (Vec<char>, String) = (printable(text).chars().collect(), text.to_lowercase());
    let is_word_start =
        |&at: &usize| !lower[..at].ends_with(char::is_alphanumeric) || !words.starts_with(char::is_alphanumeric);
    let find = |words: &str| lower.match_indices(words).map(|(at, _)| at).find(is_word_start);
    let at = find(words).or_else(|| find(&words.replace(' ', ""))).map_or(0, |at| lower[..at].chars().count());
    let start = at.saturating_sub(LONGEST_SHOWN / 2).min(characters.len().saturating_sub(LONGEST_SHOWN));
    let end = characters.len().min(start + LONGEST_SHOWN);
    let dots = |is_cut: bool| if is_cut { "…" } else { "" };
    format!("{}{}{}", dots(start > 0), String::from_iter(&characters[start..end]), dots(end < characters.len()))
}
