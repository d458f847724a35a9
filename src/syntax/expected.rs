//! A parser's complaint, in the user's terms.

use std::ops::Range;

use lalrpop_util::ParseError;

use crate::source::{Diagnostic, Source};

/// What the parser met, and the tokens it could have used instead.
pub struct Unexpected<Token> {
    pub token: Option<Token>,
    pub range: Range<usize>,
    expected: Vec<String>,
}

impl<Token> Unexpected<Token> {
    pub fn new(error: ParseError<usize, Token, std::convert::Infallible>) -> Unexpected<Token> {
        let (token, range, expected) = match error {
            ParseError::UnrecognizedToken { token: (start, token, end), expected } => {
                (Some(token), start..end, expected)
            }
            ParseError::ExtraToken { token: (start, token, end) } => (Some(token), start..end, Vec::new()),
            ParseError::UnrecognizedEof { location, expected } => (None, location..location, expected),
            ParseError::InvalidToken { location } => (None, location..location, Vec::new()),
        };
        let expected = expected.iter().map(|terminal| terminal.trim_matches('"').to_owned()).collect();
        Unexpected { token, range, expected }
    }

    /// For a terminal that users need not know of.
    pub fn without(mut self, terminal: &str) -> Unexpected<Token> {
        self.expected.retain(|expected| expected != terminal);
        self
    }

    pub fn expects(&self, terminal: &str) -> bool {
        self.expected.iter().any(|expected| expected == terminal)
    }

    /// The expected tokens in words. A terminal that starts with "a " describes itself.
    pub fn choices(&self) -> String {
        let is_keyword = |terminal: &str| terminal.chars().all(char::is_alphabetic);
        let mut choices: Vec<String> = (self.expected.iter())
            .filter(|terminal| !(self.expects("a name") && (is_keyword(terminal) || *terminal == "a number")))
            .map(|terminal| if terminal.starts_with("a ") { terminal.clone() } else { format!("`{terminal}`") })
            .collect();
        match choices.pop() {
            None => "nothing more".to_owned(),
            Some(only) if choices.is_empty() => only,
            Some(last) => format!("{} or {last}", choices.join(", ")),
        }
    }

    /// "expected ..., found ..."; `end` names the end of what was parsed.
    pub fn diagnostic(&self, source: &Source, expected: &str, end: &str) -> Diagnostic {
        let found = match self.token {
            Some(_) => format!("`{}`", source.text[self.range.clone()].chars().take(40).collect::<String>()),
            None => end.to_owned(),
        };
        source.error(self.range.clone(), format!("expected {expected}, found {found}"))
    }
}
