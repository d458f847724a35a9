//! The Uppsala Chart Parser: a procedural chart parser with feature structures, and a grammar checker built on it.
//!
//! # Checking a text
//!
//! A [`Language`] is a grammar with its lexicons, and Swedish is built in. A [`Checker`] finds the errors in a text.
//!
//! ```
//! use ucp::{checking::Checker, grammars::Language, reading::Markup};
//!
//! let mut checker = Checker::new(&Language::swedish()?);
//! let checked = checker.check_text("Vi bor i ett **stor** hus.", Markup::Markdown)?;
//!
//! assert_eq!(checked.findings[0].code, "np-gender");
//! assert_eq!(checked.findings[0].suggestions, ["ett stort hus"]);
//! # Ok::<(), ucp::Error>(())
//! ```
//!
//! # Parsing with a grammar of your own
//!
//! A [`Grammar`] is loaded once. A [`Parser`] turns each [`Sentence`] into a [`Chart`], whose [`Edge`]s hold the
//! [`Value`]s that the rules built.
//!
//! ```
//! use ucp::{grammars::Grammar, parsing::Parser, printing::Format, reading::Sentence};
//!
//! let rules = "defrule np {
//!     <* word.cat> = 'ART, <& gender> :=: <* gender>, advance,
//!     <* word.cat> = 'NOUN, <& gender> :=: <* gender>,
//!     <& phr.cat> :=: 'np, <& head> :=: <*>, store
//! }";
//! let codes = ":ART gender\n EN utr !np\n :NOUN gender\n NNU utr !";
//! let grammar = Grammar::from_strings(rules, codes)?;
//!
//! let sentence = Sentence::from_codes("(#(en EN) #(bil NNU))")?;
//! let mut parser = Parser::new(&grammar);
//! let chart = parser.parse(&sentence)?;
//!
//! let phrase = chart.parses()[0].features();
//! let lemma = phrase.get("head").and_then(|head| head.get("lem")?.atom());
//! assert_eq!(lemma.as_deref(), Some("bil"));
//! assert_eq!(chart.display(Format::Tree).to_string(), "(np (ART en) (NOUN bil))\n\n");
//! # Ok::<(), ucp::Error>(())
//! ```
//!
//! # Finding your way
//!
//! The `ucp` command uses nothing but this interface, so a program can do all that it does.
//!
//! | To do as | Start at | In |
//! |---|---|---|
//! | `ucp check`, `ucp explain` | [`Checker`], [`Language::explain`] | [`checking`] |
//! | `ucp parse` | [`Grammar::load`], [`Reader`], [`Parser`], [`Printer`] | [`grammars`], [`reading`], [`parsing`], [`printing`] |
//! | `ucp parse --log` | [`Tracer`] | [`watching`] |
//! | `ucp why` | [`Parser::why`] | [`explaining`] |
//! | `ucp lint`, `ucp convert` | [`Grammar::lint`], [`convert`] | [`grammars`] |
//! | `ucp diff`, `ucp test` | [`Diff`], [`BestDiff`], [`Suite`] | [`comparing`] |
//! | `ucp coverage`, `ucp compare` | [`Coverage`], [`VersionDiff`] | [`comparing`] |
//! | `ucp train` | [`Training`] | [`training`] |
//! | `ucp view` | [`Charts`] | [`printing`] |
//! | `ucp lexicon` | [`Lexicon`], [`LexiconBuilder`] | [`lexicons`] |
//! | `ucp new` | [`NewLanguage`] | [`grammars`] |
//! | `ucp classic` | [`Classic`] | [`classic`] |
//! | `ucp fmt`, `ucp lsp` | [`GrammarFile`], [`Outline`] | [`editing`] |
//!
//! Every item also has a short name at the root: `ucp::Parser` is `ucp::parsing::Parser`.
//!
//! The default feature `cli` builds the command. A library user can leave it out with `default-features = false`.

// The C interface and the command name the library as any other program does.
extern crate self as ucp;

mod analysis;
mod capi;
mod cfg;
mod check;
// Public for src/main.rs and python/ only, and no part of the interface that is kept stable.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod corpus;
mod coverage;
mod dependencies;
mod diff;
mod document;
mod dotted;
mod engine;
mod forest;
mod fs;
mod grammar;
mod import;
mod input;
mod language;
mod layout;
mod lexicon;
mod model;
mod outline;
mod report;
mod sorting;
mod source;
mod starter;
mod symbol;
mod syntax;
mod terms;
mod trace;
mod train;
mod view;
mod why;

// The short names. They are not inlined, so that the documentation has each item once, under its topic.
#[doc(no_inline)]
pub use self::{
    checking::*, classic::*, comparing::*, diagnostics::*, editing::*, explaining::*, files::*, grammars::*,
    lexicons::*, parsing::*, printing::*, reading::*, training::*, watching::*,
};
// For tests and benchmarks, and no part of the interface.
#[doc(hidden)]
pub use engine::{Shortcut, Shortcuts};

/// Finding the errors in a text or a document.
///
/// A [`Checker`] gives [`Finding`]s, each with a place and suggestions. [`ProjectSettings`] tells which of them a
/// project wants to see, and a [`Wording`] puts them in another language.
pub mod checking {
    pub use crate::check::{
        Caution, CheckMemory, Checked, CheckedUnit, Checker, Explanation, Finding, FindingFormat, Fixed, Preference,
        ProjectSettings, Wording,
    };
}

/// The textbook algorithms, such as Earley's and CKY.
///
/// [`Classic`] runs an [`Algorithm`] on a [`Declarative`] grammar as it is written, with no translation into rules.
/// [`Parser::dotted_chart`] gives the dotted rules of a [`ChartStrategy`], with or without features.
pub mod classic {
    pub use crate::cfg::Declarative;
    pub use crate::cfg::classic::{Algorithm, Classic, ClassicOptions, ClassicParse, Wanted};
    pub use crate::dotted::{ChartStrategy, DottedChart, DottedEdge, DottedStep, Inference};
}

/// Comparing charts, and running regression corpora.
///
/// A [`Diff`] compares [`StoredChart`]s, which come from a parse or from a [`ChartFile`]. A [`Suite`] is a folder of
/// [`Case`]s, each an input with the [`Reference`] that it should give.
///
/// A [`BestDiff`] compares only best analyses, and a [`VersionDiff`] two versions of a language. [`Coverage`] sums up
/// how one fares on a corpus. Those two take the sentences that [`Checker::examine`] gives.
pub mod comparing {
    pub use crate::corpus::{Case, Reference, Suite};
    pub use crate::coverage::{Coverage, Examined, VersionDiff};
    pub use crate::diff::{BestDiff, ChartFile, Diff, DiffOptions, StoredChart, Style};
}

/// Errors and warnings, with their places in files.
///
/// Every call that can fail returns an [`Error`], which holds a [`Diagnostic`] for each fault.
pub mod diagnostics {
    pub use crate::source::{Diagnostic, Error, Location, Severity};
}

/// What an editor needs for rule files and code tables.
///
/// [`GrammarFile`] lays a file out. An [`Outline`] has each [`Mention`] of a name, also in a grammar that does not load.
pub mod editing {
    pub use crate::layout::GrammarFile;
    pub use crate::outline::{Completion, Mention, MentionKind, Outline};
}

/// Asking why a phrase or an error is missing from a chart, or how it was built.
///
/// [`Parser::why`] takes a [`Question`] and gives an [`Answer`]. That has an [`Entry`] for each likely cause, or a
/// [`Step`] for each node of the derivation.
pub mod explaining {
    pub use crate::why::{Answer, Contrast, Entry, Fact, Place, Question, Step, Stretch, Subject};
}

/// Where bytes come from and go to, and how they become text.
///
/// Grammars and lexicons are read through [`Files`], and sentences and charts from an [`Input`]. Neither needs a disk,
/// and both take an [`Encoding`]. A [`NewFile`] replaces an old one only when it is complete.
pub mod files {
    pub use crate::source::{Encoding, Files, Input, NewFile};
}

/// Loading grammars of every kind, and languages.
///
/// A [`Grammar`] has the rules and the code table. A [`Language`] adds the lexicons and conventions that raw text
/// needs. Neither ever changes, so threads can share them. [`convert`] writes another formalism's grammar as rules,
/// and [`NewLanguage`] starts a language from a treebank.
pub mod grammars {
    pub use crate::grammar::Grammar;
    pub use crate::import::{Converted, ConvertedFile, GrammarOptions, Strategy, convert};
    pub use crate::language::{Language, LanguageOptions};
    pub use crate::starter::{NewLanguage, StartedLanguage};
}

/// Looking words up, and building lexicons.
///
/// [`Language::lexicon`] gives a [`Lexicon`]. A [`LexiconBuilder`] compiles one from tables, treebanks, Hunspell or Apertium.
pub mod lexicons {
    pub use crate::lexicon::{Analysis, Inflection, Lexicon, LexiconBuilder};
}

/// The parser, and the charts that it builds.
///
/// Each thread needs its own [`Parser`]. A [`Chart`] lasts until the next parse, and an [`OwnedChart`] stays. Its
/// [`Edge`]s hold feature structures as [`Value`]s, and [`Trees`] gives its derivations one at a time.
/// [`Chart::best_analysis`] gives what the grammar decided as one plain value, a [`SentenceAnalysis`].
pub mod parsing {
    pub use crate::analysis::{AnalysisNode, PaidCost, SentenceAnalysis, WordReading};
    pub use crate::dependencies::{DependencyTree, DependencyWord, MultiwordToken};
    pub use crate::engine::{AgendaOrder, Chart, Edge, Limits, OwnedChart, Parser, Purpose};
    pub use crate::forest::Count;
    pub use crate::fs::Value;
    pub use crate::report::{GrammarError, TreeNode, Trees};
}

/// Writing charts as text, JSON, XML or a web page.
///
/// [`Chart::display`] shows one chart in a [`Format`], and a [`Printer`] writes many. [`Charts`] makes the viewer's page.
pub mod printing {
    pub use crate::report::{Format, Printer};
    pub use crate::view::{Charts, PageBudget};
}

/// Turning text, documents, CoNLL-U, Apertium streams and code strings into sentences.
///
/// A [`Reader`] cuts an [`Input`] into [`Unit`]s, in order. Any thread can then make a unit into a [`Sentence`].
pub mod reading {
    pub use crate::document::Markup;
    pub use crate::input::{CodeStrings, FolderContents, InputFormat, Reader, Sentence, Unit, Units};
}

/// Learning a weighted grammar's numbers from data.
///
/// A [`Training`] takes text, treebanks and known errors, and gives the text of a model with each [`ModelPart`].
pub mod training {
    pub use crate::model::ModelPart;
    pub use crate::train::{Training, TrainingOptions};
}

/// Logging, profiling and watching a parse.
///
/// A [`Tracer`] wraps a parser, and writes logs and profiles. [`Parser::watch`] hands each [`Event`] to a function.
pub mod watching {
    pub use crate::trace::{Event, LogEvent, LogFormat, LogOptions, Totals, Traced, Tracer};
}
