//! An analysis as a tree of LaTeX's package `forest`.

use std::fmt::Write;

use super::{SentenceAnalysis, Visit};
use crate::report::infallible;

/// Deeper levels get no more indentation, or the output would grow with the square of the depth.
const DEEPEST_INDENT: usize = 40;

impl SentenceAnalysis {
    /// A `forest` environment, which needs only `\usepackage{forest}`. A role stands above its category.
    pub fn to_forest(&self) -> String {
        let mut out = "\\begin{forest}\nfor tree={align=center, parent anchor=south, child anchor=north}".to_owned();
        // An environment has one root, so partial parses get one that is not drawn.
        let has_one_root = matches!(self.roots().collect::<Vec<_>>()[..], [root] if self.nodes[root].vertices() == (0..self.words.len()));
        let mut depth = usize::from(!has_one_root);
        if !has_one_root {
            out.push_str("\n[, phantom");
        }
        for visit in self.walk() {
            match visit {
                Visit::Open(place) => {
                    let node = &self.nodes[place];
                    let role = node.role.as_ref().map(|role| format!("{{\\scriptsize {}}}\\\\{{}}", escaped(role)));
                    let (indent, label) = (2 * depth.min(DEEPEST_INDENT), escaped(&node.label));
                    infallible(write!(out, "\n{:indent$}[{{{}{label}}}", "", role.unwrap_or_default()));
                    depth += 1;
                }
                Visit::Words(positions) => {
                    infallible(write!(out, " [{{\\textit{{{}}}}}, tier=word]", escaped(&self.excerpt(positions))))
                }
                Visit::Close => {
                    out.push(']');
                    depth -= 1;
                }
            }
        }
        out + if has_one_root { "\n\\end{forest}\n" } else { "]\n\\end{forest}\n" }
    }
}

/// Text that LaTeX sets as it is. The braces around a node hide brackets, commas and `=` from `forest`.
fn escaped(text: &str) -> String {
    let mut out = String::new();
    for character in text.chars() {
        match character {
            '#' | '$' | '%' | '&' | '_' => out.extend(['\\', character]),
            '{' => out.push_str("\\textbraceleft{}"),
            '}' => out.push_str("\\textbraceright{}"),
            '\\' => out.push_str("\\textbackslash{}"),
            '~' => out.push_str("\\textasciitilde{}"),
            '^' => out.push_str("\\textasciicircum{}"),
            '<' => out.push_str("\\textless{}"),
            '>' => out.push_str("\\textgreater{}"),
            '|' => out.push_str("\\textbar{}"),
            // Babel makes it active in Swedish and German.
            '"' => out.push_str("\\symbol{34}"),
            _ if character.is_control() => out.push(' '),
            _ => out.push(character),
        }
    }
    out
}
