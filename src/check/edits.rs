//! Carries a suggestion out in a file, and leaves the markup and the line ends between its words as they are.

use super::Finding;
use crate::input::PlacedProse;
use crate::source::Location;

/// One of a finding's words.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WordPlace {
    word: String,
    location: Location,
    /// What the file has between it and the word before it.
    gap: String,
    has_markup: bool,
}

impl Finding {
    /// With the places that its words have where its sentence stands now.
    pub(super) fn placed_in(mut self, placed: &PlacedProse) -> Finding {
        let start = self.sentence.char_indices().nth(self.characters.start).map_or(self.sentence.len(), |it| it.0);
        self.location = placed.locate(start..start + self.words.len());
        let (mut offset, mut previous_end) = (start, None);
        let written = |bytes| placed.file.text.get(bytes).unwrap_or_default();
        self.word_places.clear();
        for word in self.words.split(' ') {
            let bytes = offset..offset + word.len();
            offset = bytes.end + 1;
            if !word.is_empty() {
                let in_file = placed.prose.file_range(bytes.clone());
                let gap = written(previous_end.replace(in_file.end).unwrap_or(in_file.start)..in_file.start).to_owned();
                let has_markup = written(in_file.clone()) != word && is_unbalanced_by_cut(written(in_file));
                self.word_places.push(WordPlace {
                    word: word.to_owned(),
                    location: placed.locate(bytes),
                    gap,
                    has_markup,
                });
            }
        }
        self
    }

    /// What to put where in the file, to write one of the [`suggestions`](Finding::suggestions).
    ///
    /// `None` if that would cut through markup.
    ///
    /// ```
    /// let mut checker = ucp::Checker::new(&ucp::Language::swedish()?);
    /// let finding = &checker.check_text("Vi har ett **stor** hus.", ucp::Markup::Markdown)?.findings[0];
    /// let [(place, text)] = &finding.edits("ett stort hus").unwrap()[..] else { panic!() };
    /// assert_eq!((place.column(), place.end_column(), text.as_str()), (14, 18, "stort"));
    /// # Ok::<(), ucp::Error>(())
    /// ```
    pub fn edits(&self, suggestion: &str) -> Option<Vec<(Location, String)>> {
        let (mut old, new) = (&self.word_places[..], suggestion.split_whitespace().collect::<Vec<_>>());
        let is_plain = |words: &[WordPlace], is_space: fn(char) -> bool| {
            words.iter().all(|it| !it.has_markup) && words.iter().skip(1).all(|it| it.gap.chars().all(is_space))
        };
        if is_plain(old, |character| character == ' ') {
            return Some(vec![(self.location.clone(), suggestion.to_owned())]);
        }
        if old.len() == new.len() {
            let changed = old.iter().zip(new).filter(|(old, new)| old.word != *new);
            return changed
                .map(|(old, new)| (!old.has_markup).then(|| (old.location.clone(), new.to_owned())))
                .collect();
        }
        // One word stays on each side, for a new one to go with.
        let mut new = &new[..];
        while old.len().min(new.len()) > 1 && old[0].word == new[0] {
            (old, new) = (&old[1..], &new[1..]);
        }
        while old.len().min(new.len()) > 1 && old[old.len() - 1].word == new[new.len() - 1] {
            (old, new) = (&old[..old.len() - 1], &new[..new.len() - 1]);
        }
        let location = old.first()?.location.clone().through(&old.last()?.location);
        is_plain(old, char::is_whitespace).then(|| vec![(location, new.join(" "))])
    }
}

/// An entity or an accent goes with its word, but a tag or an emphasis has its other half outside.
fn is_unbalanced_by_cut(written: &str) -> bool {
    written.contains(['*', '_', '<', '[', ']', '`', '~'])
        || written.matches('{').count() != written.matches('}').count()
}
