//! Definitions of macros. None is expanded, but the simple ones tell what is to be done with their arguments.

use super::Walk;
use super::commands::{self, Argument, Meaning};
use super::tokens::{Kind, Token};

#[derive(Clone, Copy)]
pub enum Macro {
    /// It has one argument.
    Wraps(Argument),
    /// As `\be` for `\begin{equation}`.
    BeginsMaths,
    EndsMaths,
}

impl Walk<'_> {
    /// Skips the definition that `command` begins, if it begins one.
    pub(super) fn definition(&mut self, command: &str) -> bool {
        let bodies = match command {
            "newcommand" | "renewcommand" | "providecommand" | "DeclareRobustCommand" | "DeclareMathOperator" => 1,
            "def" | "gdef" | "edef" | "xdef" | "let" => 1,
            "newenvironment" | "renewenvironment" | "lstnewenvironment" => 2,
            "NewDocumentCommand" | "RenewDocumentCommand" => 2,
            "NewDocumentEnvironment" | "RenewDocumentEnvironment" => 3,
            "newif" | "newlength" | "newcounter" => 0,
            _ => return false,
        };
        let name = self.take_argument().and_then(|name| {
            self.tokens[name]
                .iter()
                .find_map(|token| if let Kind::Command(name) = token.kind { Some(name) } else { None })
        });
        let parameters_start = self.start_of_next();
        if command.ends_with("def") || command == "let" {
            while matches!(self.peek(), Some(Kind::Text | Kind::Space | Kind::OpenBracket | Kind::CloseBracket)) {
                self.next += 1;
            }
        }
        self.skip_options();
        let parameters = self.text[parameters_start..self.start_of_next()].trim();
        let mut body = None;
        for _ in 0..bodies {
            body = self.take_argument();
        }
        if let (Some(name), Some(body)) = (name, body)
            && let Some(meaning) = self.meaning_of(parameters, &self.tokens[body])
        {
            self.macros.insert(name, meaning);
        }
        true
    }

    fn meaning_of(&self, parameters: &str, body: &[Token]) -> Option<Macro> {
        if matches!(parameters, "[1]" | "#1") {
            return self.use_of_argument(body).map(Macro::Wraps);
        }
        let [_, only, _] = body else { return None };
        match only.kind {
            Kind::Begin(name) if commands::is_maths_environment(name.trim_end_matches('*')) => Some(Macro::BeginsMaths),
            Kind::End(name) if commands::is_maths_environment(name.trim_end_matches('*')) => Some(Macro::EndsMaths),
            _ => None,
        }
    }

    /// What the last command before `#1` does with its own last argument.
    fn use_of_argument(&self, body: &[Token]) -> Option<Argument> {
        let Some(used) = body.iter().position(|token| self.text[token.range.clone()].contains("#1")) else {
            return Some(Argument::Skipped);
        };
        let mut argument = Argument::Inline;
        for token in &body[..=used] {
            argument = match token.kind {
                Kind::Dollar | Kind::Code(_) | Kind::Command("tt" | "ttfamily" | "(") => return Some(Argument::Name),
                Kind::Command("color") => argument,
                Kind::Command(name) => match commands::command(name)? {
                    Meaning::Inline(arguments) if arguments.contains(&Argument::Language) => {
                        return Some(Argument::Name);
                    }
                    Meaning::Inline(arguments) | Meaning::EndsBlock(arguments) => match arguments.last() {
                        Some(Argument::Name) => return Some(Argument::Name),
                        None | Some(Argument::Inline) if argument != Argument::Skipped => argument,
                        last => last.copied().unwrap_or(Argument::Inline),
                    },
                    Meaning::Space(_) | Meaning::Citation => return None,
                },
                _ => argument,
            };
        }
        // It may be used again, where it is seen.
        Some(argument).filter(|argument| *argument != Argument::Skipped)
    }
}
