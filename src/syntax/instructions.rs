//! Cuts a rule file into instructions, even where they are half typed, and keeps its comments.

use std::ops::Range;

use super::rule_lexer::{Spanned, Token, all_tokens};
use super::tree::NoteKind;

/// The most tokens between `defrule` and its `{` that are looked through after a fault.
const LONGEST_HEADING: usize = 64;
/// Few files have fewer.
const BYTES_PER_TOKEN: usize = 4;

#[derive(Default)]
pub struct Instructions {
    pub tokens: Vec<Spanned>,
    pub comments: Vec<Range<usize>>,
    /// For each instruction, the number of tokens up to its end.
    ends: Vec<usize>,
}

impl Instructions {
    pub fn of(text: &str) -> Instructions {
        let (mut tokens, mut comments) = (Vec::with_capacity(text.len() / BYTES_PER_TOKEN), Vec::new());
        for token in all_tokens(text) {
            match token {
                (start, Token::Comment, end) => comments.push(start..end),
                _ => tokens.push(token),
            }
        }
        let mut file = Instructions { tokens, comments, ends: Vec::new() };
        let mut start = 0;
        while start < file.tokens.len() {
            let end = start + settle_instruction(text, &mut file.tokens[start..]);
            file.ends.push(end);
            start = end;
        }
        file
    }

    /// The tokens of each.
    pub fn iter(&self) -> impl Iterator<Item = &[Spanned]> {
        [0].iter().chain(&self.ends).zip(&self.ends).map(|(&start, &end)| &self.tokens[start..end])
    }
}

/// Returns the length of the first instruction, even if it is malformed.
///
/// `defset`, `beam` and `terms` are keywords only where an instruction starts, and `in` only after an operand. No name can
/// stand in those places, so they are made plain names everywhere else: `defrule in { defset(in) }` loads.
///
/// In a body, no name can stand right before an operand. So a grammar may still have a rule named `cost`.
fn settle_instruction(text: &str, tokens: &mut [Spanned]) -> usize {
    use Token::*;
    let has_body = matches!(tokens[0].1, Defrule | Defentry | Defproperties | Defset);
    let is_rule = matches!(tokens[0].1, Defrule | Defentry);
    let (mut in_path, mut in_body) = (false, false);
    for at in 1..tokens.len() {
        match tokens[at].1 {
            Defrule if !in_path => return at,
            Load | Deferror | Phrasewords | Goal | Input | Foldcase | Defentry | Defproperties | Defset | Beam
            | Terms
                if !has_body && at > 1 =>
            {
                return at;
            }
            Defrule | Load | Deferror | Defentry | Defproperties | Defset if in_body && is_heading(&tokens[at..]) => {
                return at;
            }
            In if !in_path && ends_with_operand(&tokens[..at]) => {}
            Defset | Beam | Terms | In => tokens[at].1 = Name,
            Name if is_rule && in_body && !in_path && is_note(text, &tokens[at..]) => tokens[at].1 = Note,
            OpenPath => in_path = true,
            ClosePath => in_path = false,
            OpenBody => in_body = true,
            CloseBody => return at + 1,
            String if !has_body => return at + 1,
            _ => {}
        }
    }
    tokens.len()
}

/// No body holds a `{` or a string, so a keyword that leads to one starts an instruction after a missing `}`.
fn is_heading(tokens: &[Spanned]) -> bool {
    use Token::*;
    let kind = |at: usize| tokens.get(at).map(|token| token.1);
    match tokens[0].1 {
        Load => kind(1) == Some(String),
        Defset => kind(2) == Some(OpenBody),
        Defrule => {
            let mut heading = tokens.iter().skip(1).take(LONGEST_HEADING).map(|token| token.1);
            heading.find(|kind| matches!(kind, OpenBody | CloseBody | ClosePath | Defrule)) == Some(OpenBody)
        }
        _ => kind(2) == Some(String) && kind(1) != Some(CloseBody),
    }
}

fn is_note(text: &str, tokens: &[Spanned]) -> bool {
    use Token::*;
    matches!(*tokens, [(start, _, end), (_, Number | Quoted | OpenPath | Parameter | VertexOperator, _), ..]
        if note_kind(&text[start..end]).is_some())
}

pub fn note_kind(keyword: &str) -> Option<NoteKind> {
    NoteKind::ALL.into_iter().find(|kind| kind.name() == keyword)
}

fn ends_with_operand(item: &[Spanned]) -> bool {
    use Token::*;
    matches!(
        item,
        [(_, Defrule | Defentry, _), .., (_, ClosePath | Parameter | Quoted | Number | Nil | VertexOperator, _)]
    )
}
