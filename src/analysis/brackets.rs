//! An analysis as a bracketed tree on one line.

use std::fmt;

use super::{AnalysisNode, SentenceAnalysis, Visit, WordReading};

/// Writes brackets as the Penn Treebank does, and spaces as `_`, so that tree readers take the token as one.
pub fn push_token(out: &mut String, token: &str) {
    for character in token.chars() {
        match character {
            '(' => out.push_str("-LRB-"),
            ')' => out.push_str("-RRB-"),
            _ => out.push(if character.is_whitespace() { '_' } else { character }),
        }
    }
}

impl SentenceAnalysis {
    /// `label` gives what stands after a node's opening bracket.
    pub(crate) fn bracketed(&self, visits: &[Visit], label: impl Fn(&AnalysisNode) -> String) -> String {
        let mut out = String::new();
        for visit in visits {
            if *visit != Visit::Close && !out.is_empty() {
                out.push(' ');
            }
            match visit {
                &Visit::Open(node) => {
                    out.push('(');
                    push_token(&mut out, &label(&self.nodes[node]));
                }
                Visit::Words(positions) => push_token(&mut out, &self.excerpt(positions.clone())),
                Visit::Close => out.push(')'),
            }
        }
        out
    }
}

impl SentenceAnalysis {
    /// The tree that `Display` wrote, with no more than its labels, roles and words. `None` if its brackets do not match.
    pub(crate) fn from_brackets(text: &str) -> Option<SentenceAnalysis> {
        let (mut analysis, mut open) = (SentenceAnalysis::default(), Vec::new());
        let unescaped = |token: &str| token.replace("-LRB-", "(").replace("-RRB-", ")");
        let mut is_first_word = false;
        for piece in text.split_whitespace() {
            let (token, start) = (piece.trim_end_matches(')'), analysis.words.len());
            if let Some(head) = token.strip_prefix('(') {
                let (label, role) = head.rsplit_once(':').filter(|(label, _)| !label.is_empty()).unzip();
                let (label, role) = (unescaped(label.unwrap_or(head)), role.map(unescaped));
                analysis.nodes.push(AnalysisNode { depth: open.len(), label, role, start, ..AnalysisNode::default() });
                open.push(analysis.nodes.len() - 1);
            } else if !token.is_empty() {
                analysis.words.extend(unescaped(token).split('_').map(str::to_owned));
                // A node with one token and nothing else is a word.
                if let Some(node) = analysis.nodes.last_mut().filter(|_| is_first_word && token != piece) {
                    node.reading = Some(WordReading::default());
                }
            }
            is_first_word = token.starts_with('(') && token == piece;
            for _ in token.len()..piece.len() {
                analysis.nodes[open.pop()?].stop = analysis.words.len();
            }
        }
        open.is_empty().then_some(analysis)
    }
}

impl AnalysisNode {
    /// `np:object{wrong_gender=8,3}`, or `NOUN{reading=2}`. What costs nothing is left out.
    pub(crate) fn label_with_costs(&self) -> String {
        let of_steps = self.costs.iter().map(|cost| (cost.name.as_deref(), cost.amount));
        let paid = self.reading.iter().map(|reading| (Some("reading"), reading.cost)).chain(of_steps);
        let texts: Vec<String> = paid
            .filter(|&(_, amount)| amount > 0)
            .map(|(name, amount)| name.map_or_else(|| amount.to_string(), |name| format!("{name}={amount}")))
            .collect();
        if texts.is_empty() {
            self.label_and_role()
        } else {
            format!("{}{{{}}}", self.label_and_role(), texts.join(","))
        }
    }
}

impl fmt::Display for SentenceAnalysis {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.bracketed(&self.walk(), AnalysisNode::label_and_role))
    }
}
