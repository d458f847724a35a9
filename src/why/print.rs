//! An answer for people, in at most 40 lines, and as JSON.

use std::fmt::{self, Display, Write};
use std::ops::Range;

use serde_json::{Value, json};

use super::answer::{Answer, Contrast, Entry, Fact, Place, Step};
use super::question::Subject;
use crate::diff::changed_subtrees;
use crate::source::plural;

const FORMAT: &str = "ucp-why";
const VERSION: u64 = 1;
const MOST_LINES: usize = 40;
const LEAST_FOR_DERIVATION: usize = 12;
/// Past these, entries are only the ordinary failures of any parse.
const MOST_ENTRIES_SHOWN: usize = 6;
/// A cost among so many first entries is shown in full.
const FULL_COSTS: usize = 3;
const MOST_SUBTREES: usize = 3;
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

impl Contrast {
    /// The parts in which the two trees differ, and the errors that only one of them has.
    fn lines(&self) -> Vec<String> {
        let sides = [("winner", &self.winner, &self.rival), ("rival", &self.rival, &self.winner)];
        let (subtrees, mut lines) = (changed_subtrees([&self.winner, &self.rival]), vec![String::new()]);
        for (side, (name, own, other)) in sides.into_iter().enumerate() {
            let errors = own.errors.iter().filter(|error| !other.errors.contains(error));
            let errors: Vec<String> =
                errors.map(|it| format!("`{}` in \"{}\"", it.code, own.excerpt(it.start..it.stop))).collect();
            let with = if errors.is_empty() { String::new() } else { format!(", with {}", errors.join(" and ")) };
            let remark = if side == 1 && own.cost == other.cost { " too, and was found later" } else { "" };
            lines.push(shortened(
                &format!("The {name} costs {}{remark}{with}{}", own.cost, if subtrees.is_empty() { "." } else { ":" }),
                2 * LONGEST_TEXT,
            ));
            lines.extend(
                subtrees
                    .iter()
                    .take(MOST_SUBTREES)
                    .map(|it| format!("  {}", shortened(&it.trees[side], 4 * LONGEST_TEXT))),
            );
        }
        lines.extend(subtrees.is_empty().then(|| "They have the same tree.".to_owned()));
        lines
    }
}

impl Answer {
    /// The first entries in full. Every further cost gets one line, and other entries the room that is left then.
    fn entry_lines(&self, room: usize) -> Vec<String> {
        let (mut lines, mut shown, mut is_after_brief) = (Vec::new(), 0, false);
        for (index, entry) in self.entries.iter().enumerate() {
            let (number, text) = (shown + 1, entry.to_string());
            let later_costs = self.entries[index + 1..].iter().filter(|it| it.kind == "cost").count();
            let reserved =
                if later_costs > 0 && index >= FULL_COSTS { later_costs + 1 } else { usize::from(later_costs > 0) };
            let is_cost = entry.kind == "cost";
            let fits = lines.len() + 1 + text.lines().count() + reserved <= room;
            if fits && index < if is_cost { FULL_COSTS } else { MOST_ENTRIES_SHOWN } {
                lines.push(String::new());
                let numbered = |(at, line)| if at == 0 { format!("{number}. {line}") } else { format!("   {line}") };
                lines.extend(text.lines().enumerate().map(numbered));
                is_after_brief = false;
            } else if is_cost && lines.len() + usize::from(!is_after_brief) + usize::from(later_costs > 0) < room {
                lines.extend((!std::mem::replace(&mut is_after_brief, true)).then(String::new));
                let place = entry.place.as_ref().map_or(String::new(), |place| format!("{place}: "));
                lines.push(format!("{number}. {place}{} at {}", entry.outcome, stretch(&entry.vertices, &entry.words)));
            } else if is_cost {
                lines.push(format!("… and {}; `--format json` has all", plural(later_costs + 1, "more cost")));
                break;
            } else if later_costs == 0 {
                break;
            } else {
                continue;
            }
            shown += 1;
        }
        lines
    }

    fn heading(&self) -> String {
        let place = stretch(&self.vertices, &self.words);
        let role = self.role.as_ref().map_or(String::new(), |role| format!(" as `{role}`"));
        let what = match &self.subject {
            Subject::Category(name) => format!("`{name}` over {place}"),
            Subject::Error(code) => format!("alarm `{code}` in {place}"),
            Subject::Parse => format!("edge over {place}"),
        };
        let is_alarm = matches!(self.subject, Subject::Error(_));
        let (what, sequel) = match (self.exists, self.is_in_best, &self.contrast) {
            (true, _, Some(_)) if is_alarm => (what, "The rival is the cheapest analysis without it:"),
            (true, ..) if is_alarm => (what, "This raised it:"),
            (true, Some(false), Some(_)) => {
                (format!("{what}, but not{role} in its best analysis"), "The rival has it:")
            }
            (true, Some(false), None) => (format!("{what}, but no analysis takes it{role}"), "These came closest:"),
            (true, ..) => (what + &role, "It was built so:"),
            (false, _, Some(_)) => (what + &role, "The rival is the cheapest analysis with it:"),
            (false, ..) if self.entries.is_empty() => (what, "No rule made an attempt there."),
            (false, ..) => (what, "These came closest:"),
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
        let contrast =
            |it: &Contrast| json!({"winner": it.winner, "rival": it.rival, "lost_by_beam": it.is_lost_by_beam});
        json!({
            "format": FORMAT, "version": VERSION, "sentence": self.sentence, "want": category, "error": error,
            "start": self.vertices.start, "stop": self.vertices.end, "words": self.words, "exists": self.exists,
            "notes": self.notes, "entries": self.entries.iter().map(entry_json).collect::<Vec<_>>(),
            "derivation": self.derivation.iter().map(step).collect::<Vec<_>>(),
            "role": self.role, "in_best": self.is_in_best, "contrast": self.contrast.as_ref().map(contrast),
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
        lines.extend(self.contrast.iter().flat_map(Contrast::lines));
        let room = MOST_LINES - (self.derivation.len() + 1).min(LEAST_FOR_DERIVATION);
        lines.extend(self.entry_lines(room.saturating_sub(lines.len())));
        if !self.derivation.is_empty() {
            lines.push(String::new());
            lines.extend(self.derivation_lines(MOST_LINES - lines.len()));
        }
        lines.iter().try_for_each(|line| out.write_str(line).and_then(|()| out.write_char('\n')))
    }
}
