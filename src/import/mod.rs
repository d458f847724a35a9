//! Other formalisms, as `defrule`s and codes for the ordinary interpreter.

mod context_free;
mod convert;
mod feature_rules;
mod instances;
mod load;
pub mod ucp2;

pub use convert::{Converted, ConvertedFile, convert};
pub use load::GrammarOptions;

use std::path::Path;

use crate::cfg::Declarative;
use crate::grammar::Grammar;
use crate::input::words::END;
use crate::source::{Error, Source};
use crate::syntax::{quote_name, quote_word};

/// How the engine runs a declarative grammar.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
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

    pub fn load(mut original: Declarative, strategy: Strategy) -> Result<Grammar, Error> {
        let Translation { rules, codes } = Translation::of(&original, strategy);
        let name = &original.source.name;
        let (rules, codes) =
            (Source::new(format!("{name} (as rules)"), rules), Source::new(format!("{name} (as codes)"), codes));
        let mut grammar = Grammar::from_texts(rules, codes)?;
        let has_features = original.has_features();
        let steps = grammar.rules.iter().filter(|_| has_features);
        let indices = steps.map(|step| feature_rules::rule_index(&grammar.name(step.name))).collect();
        grammar.warnings = std::mem::take(&mut original.warnings);
        grammar.original_rules = Some(original.into_original(indices));
        Ok(grammar)
    }
}
