//! The way back from the words of a sentence to their place in the file.

use std::ops::Range;
use std::sync::Arc;

use super::Sentence;
use crate::document::{PieceKind, Prose};
use crate::source::{Location, Source};

/// Stands for a word that has a name in it. It has no letter, so no rule about words takes it up.
pub const MASKED_WORD: &str = "\u{fffc}";

/// Prose, with the part of the file that it points into.
#[derive(Clone, Debug)]
pub struct PlacedProse {
    pub prose: Prose,
    pub file: Arc<Source>,
}

impl PlacedProse {
    pub fn slice(&self, range: Range<usize>) -> PlacedProse {
        PlacedProse { prose: self.prose.slice(range), file: self.file.clone() }
    }

    /// Where some bytes of the prose stand in the file.
    pub fn locate(&self, bytes: Range<usize>) -> Location {
        self.file.locate_words(self.prose.file_range(bytes))
    }

    /// What its line has before it in the file.
    pub fn text_before(&self) -> Option<&str> {
        let before = self.file.text.get(..self.prose.file_range(0..0).start)?;
        let is_known = |line: &&str| self.file.first_column == 1 || line.len() < before.len() || !line.is_empty();
        before.rsplit('\n').next().filter(is_known)
    }

    /// A text of its own, with `new` for some bytes. Its names stay names, also where `new` has moved them.
    pub fn rewritten(&self, bytes: Range<usize>, new: &str) -> PlacedProse {
        let old = self.prose.text();
        let text = [&old[..bytes.start], new, &old[bytes.end..]].concat().replace('\n', " ");
        let new_bytes = bytes.start..bytes.start + new.len();
        let mut names: Vec<Range<usize>> = Vec::new();
        for name in self.prose.names() {
            let start = if name.end <= bytes.start {
                Some(name.start)
            } else if name.start >= bytes.end {
                Some(name.start - bytes.end + new_bytes.end)
            } else {
                let is_free = |start: usize| names.iter().all(|it| it.end <= start || start + name.len() <= it.start);
                let own = old[name.clone()].replace('\n', " ");
                starts_of(&own, new).into_iter().map(|start| bytes.start + start).find(|&start| is_free(start))
            };
            names.extend(start.map(|start| start..start + name.len()));
        }
        names.sort_by_key(|name| name.start);
        let (mut prose, mut copied) = (Prose::default(), 0);
        for name in names {
            prose.push(PieceKind::Verbatim, &text[copied..name.start], copied..name.start);
            copied = name.end;
            prose.push(PieceKind::Name, &text[name.clone()], name);
        }
        prose.push(PieceKind::Verbatim, &text[copied..], copied..text.len());
        PlacedProse { prose: prose.normalised(), file: Arc::new(Source::new("<text>", text)) }
    }

    /// The text alone, said to start on the right line.
    pub fn to_source(&self) -> Source {
        let line = self.file.line_of(self.prose.file_range(0..0).start);
        Source::new(self.file.name.clone(), self.prose.text()).starting_at(line, 1)
    }
}

/// Where `name` stands in `text`. The places with no letter or digit beside it come first.
fn starts_of(name: &str, text: &str) -> Vec<usize> {
    let mut starts: Vec<usize> = text.match_indices(name).map(|(start, _)| start).collect();
    starts.sort_by_key(|&start| {
        text[..start].ends_with(char::is_alphanumeric) || text[start + name.len()..].starts_with(char::is_alphanumeric)
    });
    starts
}

#[derive(Clone, Debug)]
pub enum Origin {
    /// The sentence's text is this prose, but for its line ends.
    Prose(PlacedProse),
    /// The bytes of the sentence's source for each position.
    Words(Vec<Range<usize>>),
    /// Only the readings know their places.
    Readings,
}

impl Sentence {
    /// Where the words between two vertices stand in the file.
    pub(crate) fn locate(&self, vertices: Range<u32>) -> Location {
        let location = match &self.origin {
            Origin::Prose(placed) => return placed.locate(self.bytes(vertices)),
            Origin::Words(_) | Origin::Readings => self.source.locate(self.source_range(vertices.clone())),
        };
        // The rows of CoNLL-U and the like are hard to read, so the sentence is shown instead.
        if self.is_verbatim() { location } else { location.shown_in(&self.text, self.bytes(vertices)) }
    }

    pub(crate) fn placed(&self) -> Option<&PlacedProse> {
        if let Origin::Prose(placed) = &self.origin { Some(placed) } else { None }
    }

    /// Its words, with [`MASKED_WORD`] for code, maths and other names.
    pub(crate) fn masked_words(&self) -> Vec<&str> {
        let is_name = |word: &Range<usize>| self.placed().is_some_and(|it| it.prose.has_name_in(word.clone()));
        self.words.iter().map(|word| if is_name(word) { MASKED_WORD } else { &self.text[word.clone()] }).collect()
    }

    /// The text from the first vertex to the end of the last name between the two. Empty if there is none.
    pub(crate) fn up_to_last_name(&self, vertices: Range<u32>) -> &str {
        let bytes = self.bytes(vertices);
        let ends = self.placed().into_iter().flat_map(|it| it.prose.names()).map(|name| name.end);
        let last = ends.filter(|&end| bytes.start < end && end <= bytes.end).last();
        &self.text[bytes.start..last.unwrap_or(bytes.start)]
    }

    pub(crate) fn is_prose(&self) -> bool {
        matches!(self.origin, Origin::Prose(_))
    }

    /// Whether the file has the sentence as people read it.
    pub(crate) fn is_verbatim(&self) -> bool {
        matches!(self.origin, Origin::Prose(_)) || self.text == self.source.text
    }

    fn source_range(&self, vertices: Range<u32>) -> Range<usize> {
        let last_position = self.positions.saturating_sub(1);
        let first = self.origin_of(vertices.start.min(last_position));
        if vertices.start > last_position {
            return first.end..first.end;
        }
        if vertices.is_empty() {
            return first.start..first.start;
        }
        first.start..self.origin_of((vertices.end - 1).min(last_position)).end.max(first.start)
    }

    fn origin_of(&self, position: u32) -> Range<usize> {
        if let Origin::Words(origins) = &self.origin {
            return origins.get(position as usize).cloned().unwrap_or_default();
        }
        let own = || self.readings.iter().filter(|reading| reading.vertices == (position..position + 1));
        let start = own().map(|reading| reading.origin.start).min().unwrap_or(0);
        start..own().map(|reading| reading.origin.end).max().unwrap_or(start)
    }
}
