//! Cuts running text into sentences, whether its paragraphs are wrapped or not.

use std::collections::VecDeque;
use std::io::Read;
use std::ops::Range;

use super::words::{is_stop, tokens};
use crate::input::lexicon::Lexicon;
use crate::source::{Error, Lines, Source};

/// Text that goes on longer than this without a full stop, in bytes, is cut between two words.
const LONGEST_SENTENCE: usize = 2000;
/// A line up to this many characters can be a heading even if the next is shorter.
const SHORT_LINE: usize = 30;

/// The sentences of one line, each with whether it is complete. `carried` bytes of the first came before.
pub fn cut_line(line: &str, lexicon: &Lexicon, mut carried: usize) -> Vec<(Range<usize>, bool)> {
    let mut pieces = Vec::new();
    let mut open: Option<Range<usize>> = None;
    let mut has_stopped = false;
    for token in tokens(line, lexicon) {
        let first = line[token.clone()].chars().next().unwrap_or(' ');
        if let Some(piece) = &open {
            let closes = token.start == piece.end && (is_stop(first) || "\"'”’»)],".contains(first));
            if (has_stopped && !closes) || carried + piece.len() > LONGEST_SENTENCE {
                pieces.extend(open.take().map(|piece| (piece, true)));
                (has_stopped, carried) = (false, 0);
            }
        }
        has_stopped |= is_stop(first);
        open = Some(open.map_or(token.start, |piece| piece.start)..token.end);
    }
    pieces.extend(open.map(|piece| (piece.clone(), has_stopped || carried + piece.len() > LONGEST_SENTENCE)));
    pieces
}

pub struct TextSplitter<'a, R> {
    lines: Lines<R>,
    lexicon: &'a Lexicon,
    ready: VecDeque<Source>,
    /// The start of a sentence that the next line may go on with.
    unfinished: Option<Source>,
}

impl<'a, R: Read> TextSplitter<'a, R> {
    pub fn new(lines: Lines<R>, lexicon: &'a Lexicon) -> TextSplitter<'a, R> {
        TextSplitter { lines, lexicon, ready: VecDeque::new(), unfinished: None }
    }

    fn add_line(&mut self, line: &Source) {
        self.ready.extend(self.unfinished.take_if(|before| !continues(before, line.text.trim())));
        let carried = self.unfinished.as_ref().map_or(0, |before| before.text.len());
        let (mut counted, mut column) = (0, 1);
        for (range, is_complete) in cut_line(&line.text, self.lexicon, carried) {
            column += line.text[std::mem::replace(&mut counted, range.start)..range.start].chars().count();
            match &mut self.unfinished {
                Some(before) => before.text.extend(["\n", &line.text[range]]),
                None => {
                    self.unfinished =
                        Some(Source::new(line.name.clone(), &line.text[range]).starting_at(line.first_line, column))
                }
            }
            self.ready.extend(self.unfinished.take_if(|_| is_complete));
        }
    }
}

/// A blank line, a list item and the line after a heading all start something new.
fn continues(before: &Source, line: &str) -> bool {
    let Some(first_word) = line.split_whitespace().next() else { return false };
    let is_item = matches!(first_word, "-" | "–" | "•" | "*")
        && !line[first_word.len()..].trim_start().starts_with(char::is_lowercase);
    let stands_alone = before.first_column == 1 && !before.text.contains('\n') && !before.text.ends_with([',', '-']);
    let width = before.text.chars().count();
    // Had the line been wrapped, the next word would not have fitted on it.
    let was_not_wrapped = width <= SHORT_LINE
        || width + 1 + first_word.chars().count() <= line.chars().take(2 * LONGEST_SENTENCE).count();
    !(is_item || (stands_alone && was_not_wrapped && line.starts_with(char::is_uppercase)))
}

impl<R: Read> Iterator for TextSplitter<'_, R> {
    type Item = Result<Source, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        while self.ready.is_empty() {
            match self.lines.next() {
                Some(Ok(line)) => self.add_line(&line),
                Some(Err(error)) => return Some(Err(error.into())),
                None => return self.unfinished.take().map(Ok),
            }
        }
        self.ready.pop_front().map(Ok)
    }
}
