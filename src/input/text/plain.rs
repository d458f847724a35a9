//! Streams the sentences of plain text, whether its paragraphs are wrapped or not.

use std::collections::VecDeque;
use std::io::Read;
use std::sync::Arc;

use super::TextRules;
use super::sentences::LONGEST_SENTENCE;
use crate::document::{PieceKind, Prose};
use crate::input::placing::PlacedProse;
use crate::source::{Error, Lines, Source};

/// A line up to this many characters can be a heading even if the next is shorter.
const SHORT_LINE: usize = 30;

pub struct PlainText<'a, R> {
    lines: Lines<R>,
    rules: TextRules<'a>,
    ready: VecDeque<PlacedProse>,
    /// The start of a sentence that the next line may go on with.
    unfinished: Option<PlacedProse>,
}

impl PlacedProse {
    pub fn of_line(line: Source) -> PlacedProse {
        PlacedProse { prose: prose_of(&line.text, 0), file: Arc::new(line) }
    }

    /// With one more line of the file. Of the lines before, it keeps only what the prose points into.
    fn continued_by(mut self, line: &Source) -> PlacedProse {
        let (before, dropped) = self.file.tail(self.prose.file_range(0..0).start);
        self.prose.forget_file_start(dropped);
        let line_end = before.text.len();
        self.prose.push(PieceKind::Verbatim, "\n", line_end..line_end + 1);
        let unindented = line.text.trim_start();
        let more = prose_of(unindented, line_end + 1 + line.text.len() - unindented.len());
        self.prose.push_from(&more, 0..more.text().len());
        let file = Source::new(before.name, before.text + "\n" + &line.text);
        PlacedProse { prose: self.prose, file: Arc::new(file.starting_at(before.first_line, before.first_column)) }
    }
}

fn prose_of(text: &str, start: usize) -> Prose {
    let mut prose = Prose::default();
    prose.push(PieceKind::Verbatim, text, start..start + text.len());
    prose.normalised()
}

impl<'a, R: Read> PlainText<'a, R> {
    pub fn new(lines: Lines<R>, rules: TextRules<'a>) -> PlainText<'a, R> {
        PlainText { lines, rules, ready: VecDeque::new(), unfinished: None }
    }

    fn add_line(&mut self, line: Source) {
        if self.unfinished.as_ref().is_some_and(|before| !continues(before, line.text.trim())) {
            self.finish_sentence();
        }
        let block = match self.unfinished.take() {
            Some(before) => before.continued_by(&line),
            None => PlacedProse::of_line(line),
        };
        for cut in self.rules.cut(&block.prose.masked()) {
            self.unfinished = Some(block.slice(cut.range));
            if cut.is_complete {
                self.finish_sentence();
            }
        }
    }

    fn finish_sentence(&mut self) {
        if let Some(sentence) = self.unfinished.take() {
            self.ready.push_back(self.rules.rejoined(sentence));
        }
    }
}

/// A blank line, a list item and the line after a heading all start something new.
fn continues(before: &PlacedProse, line: &str) -> bool {
    let Some(first_word) = line.split_whitespace().next() else { return false };
    let is_item = matches!(first_word, "-" | "–" | "•" | "*")
        && !line[first_word.len()..].trim_start().starts_with(char::is_lowercase);
    let (text, start) = (before.prose.text(), before.prose.file_range(0..0).start);
    let starts_line = before.file.text[..start].ends_with('\n') || (start == 0 && before.file.first_column == 1);
    let stands_alone = starts_line && !text.contains('\n') && !text.ends_with([',', '-', '.']);
    let width = text.chars().count();
    // Had the line been wrapped, the next word would not have fitted on it.
    let was_not_wrapped = width <= SHORT_LINE
        || width + 1 + first_word.chars().count() <= line.chars().take(2 * LONGEST_SENTENCE).count();
    !(is_item || (stands_alone && was_not_wrapped && line.starts_with(char::is_uppercase)))
}

impl<R: Read> Iterator for PlainText<'_, R> {
    type Item = Result<PlacedProse, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        while self.ready.is_empty() {
            match self.lines.next() {
                Some(Ok(line)) => self.add_line(line),
                Some(Err(error)) => return Some(Err(error.into())),
                None => {
                    self.finish_sentence();
                    break;
                }
            }
        }
        self.ready.pop_front().map(Ok)
    }
}
