//! Places in a text as editors and LanguageTool's clients count them: in UTF-16 units.

use std::ops::Range;

use ucp::Location;

pub fn length(text: &str) -> usize {
    text.chars().map(char::len_utf16).sum()
}

/// The lines of a text, whatever they end with.
pub struct Lines<'a> {
    text: &'a str,
    starts: Vec<usize>,
}

impl<'a> Lines<'a> {
    pub fn of(text: &'a str) -> Lines<'a> {
        let ends = text.match_indices(['\n', '\r']).map(|(at, _)| at).filter(|&at| !text[at..].starts_with("\r\n"));
        Lines { text, starts: [0].into_iter().chain(ends.map(|at| at + 1)).collect() }
    }

    /// The byte at a place of a line, or the line's end if it is too short. `width` tells what a character counts as.
    fn offset_by(&self, line: usize, place: usize, width: fn(char) -> usize) -> usize {
        let Some(&start) = self.starts.get(line) else { return self.text.len() };
        let mut counted = 0;
        let is_there = |character: char| {
            counted += width(character);
            counted > place || matches!(character, '\n' | '\r')
        };
        self.text[start..].find(is_there).map_or(self.text.len(), |at| start + at)
    }

    /// Both count from 0.
    pub fn offset(&self, line: usize, units: usize) -> usize {
        self.offset_by(line, units, char::len_utf16)
    }

    /// The line of a byte, and the units before it there.
    pub fn position(&self, offset: usize) -> (usize, usize) {
        let line = self.starts.partition_point(|&start| start <= offset) - 1;
        (line, length(&self.text[self.starts[line]..offset]))
    }

    pub fn bytes_of(&self, location: &Location) -> Range<usize> {
        // A location does not count a byte-order mark.
        let mark = |line: usize| usize::from(line == 1 && self.text.starts_with('\u{feff}'));
        let offset = |line: usize, column: usize| self.offset_by(line - 1, column - 1 + mark(line), |_| 1);
        offset(location.line(), location.column())..offset(location.end_line(), location.end_column())
    }
}
