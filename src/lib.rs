//! The Uppsala Chart Parser: a procedural chart parser with feature structures.
//!
//! A [`Grammar`] is loaded once. A [`Parser`] turns each [`Sentence`] into a [`Chart`], whose
//! [`Edge`]s hold the [`Value`]s that the rules built.
//!
//! ```
//! use ucp::{Grammar, Parser, Sentence};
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
//! assert_eq!(chart.display(ucp::Format::Tree).to_string(), "(np (ART en) (NOUN bil))\n\n");
//! # Ok::<(), ucp::Error>(())
//! ```
//!
//! The `ucp` command uses nothing but this interface:
//!
//! | To | Start at |
//! |---|---|
//! | Check a text or a document | [`Checker`], [`Language`] |
//! | Load a grammar of any kind, from the disk or not | [`Grammar::load`], [`Files`], [`convert`] |
//! | Read text, documents, CoNLL-U, Apertium streams and code strings | [`Reader`], [`Input`] |
//! | Look words up, or build a lexicon | [`Lexicon`], [`LexiconBuilder`] |
//! | Print charts | [`Chart::display`], [`Printer`] |
//! | Log, profile or watch a parse | [`Tracer`], [`Parser::watch`] |
//! | Ask why an edge or an alarm is missing, or there | [`Parser::why`] |
//! | Find likely mistakes in a grammar | [`Grammar::lint`] |
//! | Serve an editor | [`GrammarFile`], [`Outline`], [`Checker::check_again`], [`ProjectSettings`] |
//! | Compare charts, or run a regression corpus | [`Diff`], [`Suite`] |
//! | Run a textbook algorithm | [`Classic`] |
//! | Draw charts as a web page | [`Charts`] |
//!
//! The default feature `cli` builds the command. With `default-features = false` there is no clap.

// The C interface and the command name the library as any other program does.
extern crate self as ucp;

mod capi;
mod cfg;
mod check;
// Public for src/main.rs and python/ only, and no part of the interface that is kept stable.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod corpus;
mod diff;
mod document;
mod engine;
mod forest;
mod fs;
mod grammar;
mod import;
mod input;
mod language;
mod layout;
mod lexicon;
mod outline;
mod report;
mod source;
mod symbol;
mod syntax;
mod terms;
mod trace;
mod view;
mod why;

pub use cfg::Declarative;
pub use cfg::classic::{Algorithm, Classic, ClassicOptions, ClassicParse, Wanted};
pub use check::{
    CheckMemory, Checked, CheckedUnit, Checker, Finding, FindingFormat, Preference, ProjectSettings, Wording,
};
pub use corpus::{Case, Reference, Suite};
pub use diff::{ChartFile, Diff, DiffOptions, StoredChart, Style};
pub use document::Markup;
pub use engine::{AgendaOrder, Chart, Edge, Limits, OwnedChart, Parser, Purpose};
pub use forest::Count;
pub use fs::Value;
pub use grammar::Grammar;
pub use import::{Converted, ConvertedFile, GrammarOptions, Strategy, convert};
pub use input::{CodeStrings, FolderContents, InputFormat, Reader, Sentence, Unit, Units};
pub use language::{Language, LanguageOptions};
pub use layout::GrammarFile;
pub use lexicon::{Analysis, Inflection, Lexicon, LexiconBuilder};
pub use outline::{Completion, Mention, MentionKind, Outline};
pub use report::{Format, GrammarError, Printer, TreeNode, Trees};
pub use source::{Diagnostic, Encoding, Error, Files, Input, Location, NewFile, Severity};
pub use trace::{Event, LogEvent, LogFormat, LogOptions, Totals, Traced, Tracer};
pub use view::Charts;
pub use why::{Answer, Entry, Fact, Place, Question, Step, Stretch, Subject};
