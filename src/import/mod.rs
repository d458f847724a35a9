//! Other formalisms, as `defrule`s and codes for the ordinary interpreter.

mod context_free;
mod feature_rules;
mod final_values;
mod instances;
pub mod ucp2;

pub use final_values::FinalValues;

use std::path::Path;

use crate::cfg::Declarative;
use crate::grammar::Grammar;
use crate::input::words::END;
use crate::source::{Error, Source};
use crate::syntax::{quote_name, quote_word};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Strategy {
    /// A finished phrase starts the rules that it can begin
    #[default]
    BottomUp,
    /// A rule asks for the phrases that it needs
    TopDown,
}

/// The rule that every vertex has in a bottom-up translation.
const CORNER: &str = "left.corner";

/// The texts of a rule file and a code table.
pub struct Translation {
    pub rules: String,
    pub codes: String,
}

impl Translation {
    pub fn of(grammar: &Declarative, strategy: Strategy) -> Translation {
        // Only a start symbol can be asked for.
        let strategy = if grammar.start.is_some() { strategy } else { Strategy::BottomUp };
        let origin = Path::new(&*grammar.source.name).file_name().unwrap_or_default().display().to_string();
        let mut rules = format!("# Translated from {}.\n\n", origin.replace('\n', " "));
        rules += if grammar.vector_rules.is_empty() { "input words\n" } else { "input labels\n" };
        rules.extend(grammar.start.map(|start| format!("goal {}\n", quote_word(grammar.name(start)))));
        let mut translation = Translation { rules, codes: "# Each word is its own code.\n".to_owned() };
        if grammar.has_features() {
            feature_rules::translate(grammar, strategy, &mut translation);
        } else {
            context_free::translate(grammar, strategy, &mut translation);
        }
        translation
    }

    /// `codes` are the codes, each with its value in `column`.
    fn add_codes<'a>(&mut self, column: &str, codes: impl Iterator<Item = (&'a str, String)>, strategy: Strategy) {
        let rules = if strategy == Strategy::BottomUp { CORNER } else { "" };
        self.codes += &format!(":word {column}\n");
        for (code, value) in codes.filter(|&(code, _)| code != END).chain([(END, END.to_owned())]) {
            let value = if value == "nil" { r"\nil".to_owned() } else { quote_name(&value) };
            self.codes.extend([&quote_name(code), " ", &value, " !", rules, "\n"]);
        }
    }

    /// `name` is that of the original file.
    pub fn load(self, name: &str) -> Result<Grammar, Error> {
        Grammar::from_sources(
            Source::new(format!("{name} (as rules)"), self.rules),
            Source::new(format!("{name} (as codes)"), self.codes),
        )
    }
}

impl Grammar {
    /// Loads a rule file, with the files that it `load`s, and a code table. The rules may be in UCP2's syntax.
    ///
    /// The error lists every fault that was found, not only the first.
    pub fn from_files(rules: impl AsRef<Path>, codes: impl AsRef<Path>) -> Result<Grammar, Error> {
        Grammar::from_file(rules.as_ref(), Source::read(codes.as_ref())?)
    }

    pub(crate) fn from_file(path: &Path, codes: Source) -> Result<Grammar, Error> {
        match Source::read(path)? {
            rules if ucp2::is_ucp2(&rules) => ucp2::Ucp2::read(path, rules, &codes)?.load(codes),
            rules => Grammar::from_source_at(path, rules, codes),
        }
    }
}
