//! An answer for people, in at most 40 lines, and as JSON.

use std::fmt::{self, Display, Write};
use std::ops::Range;

use serde_json::{Value, json};

use super::answer::{Answer, Entry, Fact, Place, Step};
use super::question::Subject;
use crate::source::plural;

const FORMAT: &str = "ucp-why";
const VERSION: u64 = 1;
const MOST_LINES: usize = 40;
const LEAST_FOR_DERIVATION: usize = 12;
/// Past these, entries are only the ordinary failures of any parse.
const MOST_ENTRIES_SHOWN: usize = 6;
/// In characters. Longer words and source texts lose their middle.
const LONGEST_WORDS: usize = 50;
const LONGEST_TEXT: usize = 100;
const DEEPEST_INDENT: usize = 16;

fn shortened(text: &str, longest: usize) -> String {
    let characters: Vec<char> = text.chars().map(|c| if c.is_control() { ' ' } else { c }).collect();
    if characters.len() <= longest {
        return characters.into_iter().collect();
    }
    let (start, end) = (&characters[..longest / 2], &characters[characters.len() - longest / 2..]);
    format!("{} … {}", String::from_iter(start).trim_end(), String::from_iter(end).trim_start())
}

/// `2--4 "ny bil"`, with vertices from 1.
fn stretch(vertices: &Range<usize>, words: &str) -> String {
    match words {
        "" => format!("vertex {}", vertices.start + 1),
        _ => format!("{}--{} \"{}\"", vertices.start + 1, vertices.end + 1, shortened(words, LONGEST_WORDS)),
    }
}

impl Display for Place {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}:{}", shortened(&self.file, usize::MAX), self.line)
    }
}

impl Display for Fact {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&shortened(&self.text, 2 * LONGEST_TEXT))?;
        self.place.as_ref().map_or(Ok(()), |place| write!(out, " ({place})"))
    }
}

impl Display for Entry {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(place) = &self.place {
            let rule = self.rule.as_ref().map_or(String::new(), |rule| format!(", in `{rule}`"));
            writeln!(out, "{place}{rule}: {}", shortened(&self.text, LONGEST_TEXT))?;
        }
        write!(out, "{} at {}", self.outcome, stretch(&self.vertices, &self.words))?;
        if self.count > 1 {
            write!(out, ", for {}", plural(self.count, "reading"))?;
        }
        self.facts.iter().try_for_each(|fact| write!(out, "\n{fact}"))?;
        self.hint.as_ref().map_or(Ok(()), |hint| write!(out, "\nhint: {hint}"))?;
        let missing = shortened(&self.missing.join(", which needs "), 2 * LONGEST_TEXT);
        match (self.is_enough, self.missing.len()) {
            (true, 0 | 1) => write!(out, "\nChanging this alone is enough."),
            (true, _) => write!(out, "\nChanging this alone is enough. It would give {missing}."),
            (false, 0 | 1) => Ok(()),
            (false, _) => write!(out, "\nMissing because of this: {missing}."),
        }
    }
}

impl Answer {
    fn heading(&self) -> String {
        let place = stretch(&self.vertices, &self.words);
        let what = match &self.subject {
            Subject::Category(name) => format!("`{name}` over {place}"),
            Subject::Error(code) => format!("alarm `{code}` in {place}"),
            Subject::Parse => format!("edge over {place}"),
        };
        let sequel = match (self.exists, &self.subject) {
            (true, Subject::Error(_)) => "This raised it:",
            (true, _) => "It was built so:",
            (false, _) if self.entries.is_empty() => "No rule made an attempt there.",
            (false, _) => "These came closest:",
        };
        format!("Sentence {} has {} {what}. {sequel}", self.sentence, if self.exists { "the" } else { "no" })
    }

    /// The upper levels of the derivation, as many as fit.
    fn derivation_lines(&self, room: usize) -> Vec<String> {
        let count_to = |depth: usize| self.derivation.iter().filter(|step| step.depth <= depth).count();
        let fits = self.derivation.len() <= room;
        let deepest =
            if fits { usize::MAX } else { (1..room).take_while(|&depth| count_to(depth) < room).last().unwrap_or(1) };
        let line = |step: &Step| {
            let (indent, place) = (2 * step.depth.min(DEEPEST_INDENT), stretch(&step.vertices, &step.words));
            format!("{:indent$}{} {place}: {}", "", shortened(&step.label, LONGEST_WORDS), step.origin)
        };
        let shown = self.derivation.iter().filter(|step| step.depth <= deepest);
        let mut lines: Vec<String> = shown.take(if fits { room } else { room.saturating_sub(1) }).map(line).collect();
        if !fits {
            lines.push(format!(
                "… and {}; ask about a shorter span",
                plural(self.derivation.len() - lines.len(), "smaller part")
            ));
        }
        lines
    }

    /// The whole answer as one JSON object on one line, with vertices from 0.
    pub fn to_json(&self) -> String {
        let (category, error) = match &self.subject {
            Subject::Category(name) => (Some(name), None),
            Subject::Error(code) => (None, Some(code)),
            Subject::Parse => (None, None),
        };
        let step = |step: &Step| {
            json!({
                "depth": step.depth, "label": step.label, "start": step.vertices.start, "stop": step.vertices.end,
                "words": step.words, "origin": fact_json(&step.origin),
            })
        };
        json!({
            "format": FORMAT, "version": VERSION, "sentence": self.sentence, "want": category, "error": error,
            "start": self.vertices.start, "stop": self.vertices.end, "words": self.words, "exists": self.exists,
            "notes": self.notes, "entries": self.entries.iter().map(entry_json).collect::<Vec<_>>(),
            "derivation": self.derivation.iter().map(step).collect::<Vec<_>>(),
        })
        .to_string()
    }
}

fn fact_json(fact: &Fact) -> Value {
    let place = fact.place.as_ref();
    json!({"text": fact.text, "file": place.map(|place| &place.file), "line": place.map(|place| place.line)})
}

fn entry_json(entry: &Entry) -> Value {
    let place = entry.place.as_ref();
    json!({
        "kind": entry.kind, "rule": entry.rule, "file": place.map(|place| &place.file), "line": place.map(|place| place.line),
        "text": entry.text, "outcome": entry.outcome, "start": entry.vertices.start, "stop": entry.vertices.end,
        "words": entry.words, "count": entry.count, "facts": entry.facts.iter().map(fact_json).collect::<Vec<_>>(),
        "hint": entry.hint, "enough": entry.is_enough, "missing": entry.missing,
    })
}

impl Display for Answer {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut lines = vec![self.heading()];
        lines.extend(self.notes.iter().map(|note| format!("note: {}", shortened(note, 3 * LONGEST_TEXT))));
        let room_for_entries = MOST_LINES - (self.derivation.len() + 1).min(LEAST_FOR_DERIVATION);
        for (number, entry) in (1..=MOST_ENTRIES_SHOWN).zip(&self.entries) {
            let text = entry.to_string();
            if lines.len() + 1 + text.lines().count() > room_for_entries {
                break;
            }
            lines.push(String::new());
            for (index, line) in text.lines().enumerate() {
                lines.push(if index == 0 { format!("{number}. {line}") } else { format!("   {line}") });
            }
        }
        if !self.derivation.is_empty() {
            lines.push(String::new());
            lines.extend(self.derivation_lines(MOST_LINES - lines.len()));
        }
        lines.iter().try_for_each(|line| out.write_str(line).and_then(|()| out.write_char('\n')))
    }
}
