//! What the reader of a markup tells of a file, gathered into blocks of prose.

use std::ops::Range;

use super::prose::{NAME_MASK, PieceKind, Prose};

/// The prose of a file.
#[derive(Default)]
pub struct Blocks {
    /// No sentence runs from one block into the next.
    pub blocks: Vec<Prose>,
    /// What may have hidden prose, such as a comment that never ends, with its bytes in the file.
    pub warnings: Vec<(Range<usize>, String)>,
    /// The first words that were left out for their language, and that language.
    pub first_foreign: Option<(Range<usize>, String)>,
}

/// White space that is written only if more text follows in the block.
struct Gap {
    file: Range<usize>,
    has_line_end: bool,
    is_forced_break: bool,
}

/// Every range is in bytes of the file's text. Any run of white space becomes one space or one line end.
#[derive(Default)]
pub struct ProseWriter {
    /// The language that is checked. With `None`, all are.
    wanted_language: Option<String>,
    /// The language of the text that comes now, if it is marked as another.
    foreign_language: Option<String>,
    finished: Blocks,
    block: Prose,
    gap: Option<Gap>,
    /// Foreign words that are to be one name, and their bytes.
    foreign: Option<(String, Range<usize>)>,
}

impl ProseWriter {
    pub fn new(wanted_language: Option<&str>) -> ProseWriter {
        ProseWriter { wanted_language: wanted_language.map(primary_subtag), ..ProseWriter::default() }
    }

    /// Text that stands in the file as it is, from the byte `start` on.
    pub fn verbatim(&mut self, text: &str, mut start: usize) {
        for part in text.split_inclusive(is_space) {
            let word = part.trim_end_matches(is_space);
            self.word(PieceKind::Verbatim, word, start..start + word.len());
            if word.len() < part.len() {
                self.space(start + word.len()..start + part.len(), part.ends_with('\n'));
            }
            start += part.len();
        }
    }

    /// Text that the file writes otherwise: an entity, an escape, a command for a letter or a space.
    pub fn replaced(&mut self, text: &str, file: Range<usize>) {
        for part in text.split_inclusive(is_space) {
            let word = part.trim_end_matches(is_space);
            self.word(PieceKind::Replaced, word, file.clone());
            if word.len() < part.len() {
                self.space(file.clone(), part.ends_with('\n'));
            }
        }
    }

    /// Inline code, maths or the like, which stands as one unknown name. `text` is what a reader would see.
    pub fn name(&mut self, text: &str, file: Range<usize>) {
        let text = text.split_whitespace().collect::<Vec<_>>().join(" ");
        self.word(PieceKind::Name, if text.is_empty() { "\u{fffc}" } else { &text }, file);
    }

    /// A forced line break, such as `<br>`. It ends the block if a capital follows, unless a comma came before.
    pub fn line_break(&mut self, file: Range<usize>) {
        self.gap = Some(Gap { file, has_line_end: true, is_forced_break: true });
    }

    /// Ends a paragraph, a heading, a list item or a cell. It does nothing if the block is empty.
    pub fn end_block(&mut self) {
        self.end_foreign();
        self.gap = None;
        let block = std::mem::take(&mut self.block).normalised();
        if block.masked().contains(|c: char| c.is_alphanumeric() && c != NAME_MASK) {
            self.finished.blocks.push(block);
        }
    }

    /// The language of what follows, as a tag such as `en-GB`; `None` where nothing marks it.
    pub fn set_language(&mut self, tag: Option<&str>) {
        let marked = tag.map(primary_subtag).filter(|tag| !matches!(tag.as_str(), "" | "und" | "mul"));
        let is_foreign = |tag: &String| self.wanted_language.as_ref().is_some_and(|wanted| wanted != tag);
        self.foreign_language = marked.filter(is_foreign);
    }

    pub fn warn(&mut self, file: Range<usize>, message: impl Into<String>) {
        self.finished.warnings.push((file, message.into()));
    }

    /// Begins a footnote or a caption, whose blocks leave the sentence around them whole.
    pub fn begin_aside(&mut self) -> Interrupted {
        Interrupted { block: std::mem::take(&mut self.block), gap: self.gap.take(), foreign: self.foreign.take() }
    }

    pub fn end_aside(&mut self, interrupted: Interrupted) {
        self.end_block();
        Interrupted { block: self.block, gap: self.gap, foreign: self.foreign } = interrupted;
    }

    pub fn finish(mut self) -> Blocks {
        self.end_block();
        self.finished.blocks.sort_by_key(|block| block.file_range(0..0).start);
        self.finished
    }

    fn space(&mut self, file: Range<usize>, is_line_end: bool) {
        let gap = self.gap.get_or_insert(Gap { file, has_line_end: false, is_forced_break: false });
        gap.has_line_end |= is_line_end;
    }

    fn word(&mut self, kind: PieceKind, text: &str, file: Range<usize>) {
        if text.is_empty() {
            return;
        }
        if let (Some(_), Some((words, bytes))) = (&self.foreign_language, &mut self.foreign) {
            words.extend([if self.gap.take().is_some() { " " } else { "" }, text]);
            bytes.end = file.end;
            return;
        }
        self.end_foreign();
        self.write_gap_before(text);
        match &self.foreign_language {
            Some(language) => {
                self.finished.first_foreign.get_or_insert_with(|| (file.clone(), language.clone()));
                self.foreign = Some((text.to_owned(), file));
            }
            None => self.block.push(kind, text, file),
        }
    }

    fn write_gap_before(&mut self, next: &str) {
        let Some(gap) = self.gap.take().filter(|_| !self.block.text().is_empty()) else { return };
        if gap.is_forced_break && !next.starts_with(char::is_lowercase) && !self.block.text().ends_with(',') {
            return self.end_block();
        }
        let kind = if gap.file.len() == 1 { PieceKind::Verbatim } else { PieceKind::Replaced };
        self.block.push(kind, if gap.has_line_end { "\n" } else { " " }, gap.file);
    }

    /// Foreign words that end with a stop end their sentence too.
    fn end_foreign(&mut self) {
        let Some((words, file)) = self.foreign.take() else { return };
        self.block.push(PieceKind::Name, &words, file);
        if words.ends_with(['.', '!', '?']) {
            self.end_block();
        }
    }
}

/// A block that goes on after an aside.
pub struct Interrupted {
    block: Prose,
    gap: Option<Gap>,
    foreign: Option<(String, Range<usize>)>,
}

fn is_space(character: char) -> bool {
    character.is_whitespace()
}

/// `sv` of `sv-SE` or `sv_FI`.
fn primary_subtag(tag: &str) -> String {
    tag.trim().split(['-', '_']).next().unwrap_or(tag).to_ascii_lowercase()
}
