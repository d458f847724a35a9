//! CoNLL-U as a gold standard: each sentence with its tree and its raw text.

use std::ops::Range;

use super::conllu::{Row, rows};
use super::unit::Content;
use crate::dependencies::{DependencyTree, DependencyWord, MultiwordToken};
use crate::source::{Diagnostic, Error, Source};

/// A sentence's raw text, which is placed at the sentence's first line, and its tree. Comments alone are no sentence.
pub fn content(block: &Source) -> Option<Result<Content, Error>> {
    let text = |tree: &DependencyTree| Source::new(block.name.clone(), &tree.text).starting_at(block.first_line, 1);
    let has_rows = block.lines().any(|(_, line)| !line.starts_with('#'));
    has_rows.then(|| Ok(gold_tree(block).map(|tree| Content::Gold(text(&tree), Box::new(tree)))?))
}

/// Whether any word of a sentence has a head.
pub fn has_heads(source: &Source) -> bool {
    rows(source).flatten().any(|row| row.head != "_")
}

/// Its text is that of `# text`, or else that of the forms and their spacing.
pub fn gold_tree(source: &Source) -> Result<DependencyTree, Diagnostic> {
    let (mut tree, mut lines) = (DependencyTree::default(), Vec::new());
    let (mut token_stop, mut token_line) = (0, 0..0);
    for row in rows(source) {
        let row = row?;
        if row.form.is_empty() {
            return Err(source.error(row.line, "the form is empty"));
        }
        if row.last > token_stop {
            tree.text.extend([row.form, row.space_after()]);
            if row.is_range {
                let (start, form) = (tree.words.len(), row.form.to_owned());
                tree.multiword_tokens.push(MultiwordToken { start, stop: row.last, form });
            }
            (token_stop, token_line) = (row.last, row.line.clone());
        }
        if !row.is_range {
            tree.words.push(word(source, &row)?);
            lines.push(row.line);
        }
    }
    if token_stop > tree.words.len() {
        return Err(source.error(token_line, "the sentence ends inside this range"));
    }
    check_heads(source, &tree.words, &lines)?;
    tree.text.truncate(tree.text.trim_end().len());
    if let Some((bytes, text)) = declared_text(source) {
        let is_shown = |character: &char| !character.is_whitespace();
        if !text.chars().filter(is_shown).eq(tree.text.chars().filter(is_shown)) {
            return Err(source.error(bytes, "the text has other characters than the forms of its words"));
        }
        tree.text = text.to_owned();
    }
    Ok(tree)
}

fn declared_text(source: &Source) -> Option<(Range<usize>, &str)> {
    source.lines().find_map(|(offset, line)| {
        let text = line.strip_prefix('#')?.trim_start().strip_prefix("text")?.trim_start().strip_prefix('=')?;
        Some((offset..offset + line.len(), text.trim()))
    })
}

fn word(source: &Source, row: &Row<'_>) -> Result<DependencyWord, Diagnostic> {
    let Ok(head) = row.head.parse::<usize>() else {
        return Err(source.error(row.line.clone(), format!("expected the number of a head, found `{}`", row.head)));
    };
    let features = row.features.split('|').filter_map(|feature| feature.split_once('='));
    Ok(DependencyWord {
        form: row.form.to_owned(),
        lemma: row.lemma().to_owned(),
        upos: row.upos.to_owned(),
        xpos: None,
        features: features.map(|(name, value)| (name.to_owned(), value.to_owned())).collect(),
        head: head.checked_sub(1),
        relation: row.relation.to_owned(),
    })
}

/// `lines` has the bytes of each word's line.
fn check_heads(source: &Source, words: &[DependencyWord], lines: &[Range<usize>]) -> Result<(), Diagnostic> {
    let fault = |position: usize, message: &str| Err(source.error(lines[position].clone(), message));
    if words.is_empty() {
        return Err(source.error(0..0, "the sentence has no words"));
    }
    if let Some(position) = words.iter().position(|word| word.head.is_some_and(|head| head >= words.len())) {
        return fault(position, "the head is outside the sentence");
    }
    if let Some(second) = (0..words.len()).filter(|&position| words[position].head.is_none()).nth(1) {
        return fault(second, "the sentence has a root already");
    }
    // For each word, the first word whose way to the root went through it.
    let mut reached_from = vec![None; words.len()];
    for start in 0..words.len() {
        let mut next = Some(start);
        while let Some(position) = next.filter(|&position| reached_from[position].is_none()) {
            (reached_from[position], next) = (Some(start), words[position].head);
        }
        if let Some(position) = next.filter(|&position| reached_from[position] == Some(start)) {
            return fault(position, "the heads go in a circle from this word");
        }
    }
    Ok(())
}
