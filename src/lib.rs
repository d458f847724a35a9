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

mod capi;
mod cfg;
mod diff;
mod document;
mod engine;
mod forest;
mod fs;
mod grammar;
mod import;
mod input;
mod report;
mod source;
mod swedish;
mod symbol;
mod syntax;
mod trace;
mod view;

#[cfg(fuzzing)]
#[doc(hidden)]
#[path = "../fuzz/targets.rs"]
pub mod fuzzing;

// Only for the `ucp` binary, and no part of the library's interface.
#[doc(hidden)]
pub mod cli;

pub use engine::{AgendaOrder, Chart, Edge, Limits, Parser};
pub use forest::Count;
pub use fs::Value;
pub use grammar::Grammar;
pub use input::{CodeStrings, Sentence};
pub use report::{Format, GrammarError};
pub use source::{Diagnostic, Error};
pub use trace::Event;
