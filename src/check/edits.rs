//! Carries a suggestion out in a file, and leaves the markup and the line ends between its words as they are.

use std::ops::Range;

use super::Finding;
use crate::document::NAME_MASK;
use crate::input::{PlacedProse, words};
use crate::source::Location;

/// In bytes. CommonMark allows 999 characters.
const LONGEST_LABEL: usize = 2000;

/// One of a finding's words. Inline code or maths is one word, even if it has spaces.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WordPlace {
    word: String,
    location: Location,
    /// What the file has between it and the word before it.
    gap: String,
    writing: Writing,
    /// Whether the file has a space just before it, and just after it.
    spaces: [bool; 2],
}

/// How the file writes a word, and so what may be done to it.
#[derive(Clone, Debug, PartialEq, Eq)]
enum Writing {
    /// As it is read, but for these letters, such as `ö` as `&ouml;`. It may be changed.
    Plain(Vec<(String, String)>),
    /// As `$x$` or `H\&M`. It may be moved, in this form, but not changed.
    Special(String),
    /// With a tag or an emphasis whose other half may be outside, with a line end, or in the label of a link. It must stay.
    Entangled,
}

impl Writing {
    fn of(word: &str, written: &str, is_name: bool, letters: Vec<(String, String)>) -> Writing {
        let may_be_escaped = |character: char| character.is_ascii_punctuation() && !"-.,".contains(character);
        // Anything else in it, such as the mark of a shortcut key, would be lost.
        let is_only_letters =
            spelt(word, &letters) == written.replace('\u{ad}', "") || !written.contains(['&', '^', '"', '#', '%']);
        if written.contains('\n') {
            // The file's own line ends are not known here.
            Writing::Entangled
        } else if written == word {
            if is_name { Writing::Special(written.to_owned()) } else { Writing::Plain(letters) }
        } else if written.contains(['*', '_', '<', '[', ']', '`', '~'])
            || written.matches('{').count() != written.matches('}').count()
            || !(is_only_letters || is_name || word.contains(may_be_escaped))
        {
            Writing::Entangled
        } else if is_name || word.contains(may_be_escaped) {
            Writing::Special(written.to_owned())
        } else {
            Writing::Plain(letters)
        }
    }
}

fn spelt(word: &str, letters: &[(String, String)]) -> String {
    let spelling = |letter: &str| letters.iter().find(|(own, _)| own == letter).map(|(_, written)| written.as_str());
    word.split_inclusive(|_| true).map(|letter| spelling(letter).unwrap_or(letter)).collect()
}

impl Finding {
    /// With the places that its words have where its sentence stands now.
    pub(super) fn placed_in(mut self, placed: &PlacedProse) -> Finding {
        let own = self.bytes();
        let start = own.start;
        (self.location, self.is_exempt) = (placed.locate(own.clone()), self.is_exempt_in(placed));
        let (masked, mut previous_end) = (placed.prose.masked(), None);
        let masked_words = masked.get(own).unwrap_or(&self.words);
        let written = |bytes| placed.file.text.get(bytes).unwrap_or_default();
        let place_of = |part: Range<usize>| {
            let (word, bytes) = (&self.words[part.clone()], start + part.start..start + part.end);
            let in_file = placed.prose.file_range(bytes.clone());
            let gap = written(previous_end.replace(in_file.end).unwrap_or(in_file.start)..in_file.start).to_owned();
            let spaces = [in_file.start.wrapping_sub(1), in_file.end]
                .map(|at| placed.file.text.as_bytes().get(at) == Some(&b' '));
            let is_uneditable = placed.exemptions.as_ref().is_some_and(|it| it.is_uneditable(&in_file));
            let writing = if is_uneditable || is_in_link_label(&placed.file.text, in_file.start) {
                Writing::Entangled
            } else {
                let letters = placed
                    .prose
                    .replaced_in(bytes.clone())
                    .map(|(letter, own)| (letter.to_owned(), written(own).to_owned()));
                // `\aa` would run into a letter after it.
                let letters = letters
                    .filter(|(_, own)| !(own.starts_with('\\') && own[1..].chars().all(|it| it.is_ascii_alphabetic())));
                Writing::of(word, written(in_file), masked_words[part].contains(NAME_MASK), letters.collect())
            };
            WordPlace { word: word.to_owned(), location: placed.locate(bytes), gap, writing, spaces }
        };
        self.word_places = words::split(masked_words).map(place_of).collect();
        self
    }

    /// What to put where in the file, to write one of the [`suggestions`](Finding::suggestions). Only the words that differ are touched.
    ///
    /// `None` if that would cut through markup, lose some, or move a word into or out of it.
    ///
    /// ```
    /// let mut checker = ucp::Checker::new(&ucp::Language::swedish()?);
    /// let finding = &checker.check_text("Vi har ett **stor** hus.", ucp::Markup::Markdown)?.findings[0];
    /// let [(place, text)] = &finding.edits("ett stort hus").unwrap()[..] else { panic!() };
    /// assert_eq!((place.column(), place.end_column(), text.as_str()), (14, 18, "stort"));
    /// # Ok::<(), ucp::Error>(())
    /// ```
    pub fn edits(&self, suggestion: &str) -> Option<Vec<(Location, String)>> {
        let old = &self.word_places[..];
        if old.is_empty() {
            return Some(vec![(self.location.clone(), suggestion.to_owned())]);
        }
        if suggestion.strip_prefix(' ') == Some(&self.words) {
            let written = as_written(old[..1].iter(), std::iter::once(old[0].word.as_str()))?;
            return Some(vec![(old[0].location.clone(), format!(" {}", written.concat()))]);
        }
        let new = words_of(suggestion, old);
        if old.len() == new.len() { word_by_word(old, &new) } else { with_other_count(old, &new) }
    }
}

/// Markdown's `[text]` and `[text][]` find their address by their text, where the file has `[text]:`.
fn is_in_link_label(file: &str, at: usize) -> bool {
    let Some((label, rest)) = bracketed(file, at) else { return false };
    let has_own_address = rest.starts_with(['(', '[']) && !rest.starts_with("[]");
    // A label may be wrapped, also inside a quotation.
    let folded = |label: &str| label.replace('>', " ").split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase();
    let own = folded(label);
    let mut defined = file.match_indices("]:").filter_map(|(close, _)| bracketed(file, close));
    !has_own_address && defined.any(|(other, _)| folded(other) == own)
}

/// The text between the square brackets around a byte, and what follows them.
fn bracketed(file: &str, at: usize) -> Option<(&str, &str)> {
    let is_bracket = |byte: &u8| b"[]".contains(byte);
    let (before, after) = file.as_bytes().split_at_checked(at)?;
    let back = before.iter().rev().take(LONGEST_LABEL).position(is_bracket)?;
    let open = at - back - 1;
    let close = at + after.iter().take(LONGEST_LABEL).position(is_bracket)?;
    Some((file[open..=close].strip_prefix('[')?.strip_suffix(']')?, &file[close + 1..]))
}

/// One of the `old` words is one word here too, even if it has spaces.
fn words_of<'a>(suggestion: &'a str, old: &[WordPlace]) -> Vec<&'a str> {
    let (mut words, mut rest) = (Vec::new(), suggestion.trim());
    while let Some(first) = rest.split_whitespace().next() {
        let is_next = |word: &&String| {
            rest.strip_prefix(*word).is_some_and(|it| it.is_empty() || it.starts_with(char::is_whitespace))
        };
        let length = old.iter().map(|it| &it.word).filter(is_next).map(String::len).max().unwrap_or(first.len());
        words.push(&rest[..length]);
        rest = rest[length..].trim_start();
    }
    words
}

fn word_by_word(old: &[WordPlace], new: &[&str]) -> Option<Vec<(Location, String)>> {
    let changed: Vec<usize> = (0..old.len()).filter(|&at| old[at].word != new[at]).collect();
    let moves =
        |&from: &usize| changed.iter().any(|&to| to != from && new[to].to_lowercase() == old[from].word.to_lowercase());
    // A link, an emphasis or a footnote would stay behind, and belong to another word.
    if changed.iter().any(moves) && has_markup_between(&old[*changed.first()?..=*changed.last()?]) {
        return None;
    }
    let written = as_written(changed.iter().map(|&at| &old[at]), changed.iter().map(|&at| new[at]))?;
    Some(changed.iter().zip(written).map(|(&at, word)| (old[at].location.clone(), word)).collect())
}

fn with_other_count(mut old: &[WordPlace], mut new: &[&str]) -> Option<Vec<(Location, String)>> {
    // One word stays on each side, for a new one to go with.
    while old.len().min(new.len()) > 1 && old[0].word == new[0] {
        (old, new) = (&old[1..], &new[1..]);
    }
    while old.len().min(new.len()) > 1 && old[old.len() - 1].word == new[new.len() - 1] {
        (old, new) = (&old[..old.len() - 1], &new[..new.len() - 1]);
    }
    if has_markup_between(old) {
        return None;
    }
    let (written, whole) = (as_written(old.iter(), new.iter().copied())?.join(" "), |words: &[WordPlace]| {
        Some(words.first()?.location.clone().through(&words.last()?.location))
    });
    let Some(line_start) = (1..old.len()).find(|&at| old[at].gap.contains('\n')) else {
        return Some(vec![(whole(old)?, written)]);
    };
    // The new words go on one side of the line end, and the old ones of the other go with a space.
    let (above, below) = (whole(&old[..line_start])?, whole(&old[line_start..])?);
    let is_one_line_end = old[line_start + 1..].iter().all(|it| !it.gap.contains('\n'));
    match [old[0].spaces[0] && above.column() > 1, old[old.len() - 1].spaces[1]] {
        [_, true] if is_one_line_end => Some(vec![(above, written), (below.widened(0, 1), String::new())]),
        [true, _] if is_one_line_end => Some(vec![(above.widened(1, 0), String::new()), (below, written)]),
        _ => Some(vec![(whole(old)?, written)]),
    }
}

/// The `>` that starts a line of a quotation belongs to no word.
fn has_markup_between(words: &[WordPlace]) -> bool {
    words.iter().skip(1).any(|it| {
        let (end_of_line, next_lines) = it.gap.split_once('\n').unwrap_or((&it.gap, ""));
        !end_of_line.trim().is_empty() || !next_lines.replace('>', "").trim().is_empty()
    })
}

/// The `new` words that take the place of the `old`, as the file must write them. `None` if markup would be lost.
fn as_written<'a>(old: impl Iterator<Item = &'a WordPlace>, new: impl Iterator<Item = &'a str>) -> Option<Vec<String>> {
    let (mut new, mut letters): (Vec<(&str, Option<&String>)>, Vec<_>) =
        (new.map(|word| (word, None)).collect(), Vec::new());
    for place in old {
        match &place.writing {
            Writing::Plain(own) => letters.extend_from_slice(own),
            Writing::Special(written) => new.iter_mut().find(|it| **it == (&place.word, None))?.1 = Some(written),
            Writing::Entangled => return None,
        }
    }
    Some(new.into_iter().map(|(word, special)| special.cloned().unwrap_or_else(|| spelt(word, &letters))).collect())
}
