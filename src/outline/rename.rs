//! Renaming, which is refused wherever it could change what the grammar does.

use super::{Mention, MentionKind as Kind, Outline};
use crate::source::{Diagnostic, Error};
use crate::syntax::quote_word;

/// The names that the engine, the reports or the lexicon give a meaning.
const FIXED_ATTRIBUTES: &str = "word.cat phr.cat lem char cost err code start stop want fix or glue joins";

impl Outline {
    /// The mentions whose [`bytes`](Mention::bytes) are to be replaced by `new_name`, or why they cannot be.
    pub fn rename(&self, of: &Mention, new_name: &str) -> Result<Vec<&Mention>, Error> {
        let (name, mentions) = (&of.name, self.references(of));
        let is_fixed = |name: &str| match of.kind {
            Kind::Attribute => FIXED_ATTRIBUTES.split(' ').any(|fixed| fixed == name),
            Kind::Property => matches!(name, "new" | "last"),
            kind => kind == Kind::Rule && name == "start.rule",
        };
        let is_shared = |it: &&&Mention| {
            let same_name = self.mentions.iter().filter(|other| other.token == it.token && other.file == it.file);
            same_name.count() > 1
        };
        let is_of_input = |it: &&Mention| it.is_member || it.attribute.as_deref() == Some("lem");
        // With `process(<* next>)`, any atom may be the name of a rule.
        let has_twin = match of.kind {
            Kind::Atom => self.computed.iter().any(|&kind| self.named(kind, name).next().is_some()),
            kind => self.computed.contains(&kind) && self.named(Kind::Atom, name).next().is_some(),
        };
        let refusal = if matches!(of.kind, Kind::Code | Kind::File) || !of.kind.is_name() {
            "only rules, sets, costs, states, attributes, atoms and properties can be renamed; a code also stands in lexicons and inputs".to_owned()
        } else if let Some(fixed) = [name, new_name].into_iter().find(|name| is_fixed(name)) {
            format!("ucp itself gives `{fixed}` a meaning")
        } else if of.kind == Kind::Atom && self.pinned.contains(name) {
            "the language file has this code too".to_owned()
        } else if mentions.iter().any(is_of_input) && !mentions.iter().any(|it| self.is_table(&it.file)) {
            "it comes from the lexicon or the input, which would still have the old name".to_owned()
        } else if new_name.is_empty() {
            "the new name is empty".to_owned()
        } else if quote_word(new_name) != new_name {
            format!("`{new_name}` is a keyword or a number, or has a character that needs `\\`")
        } else if new_name != name && self.named(of.kind, new_name).next().is_some() {
            format!("the grammar already has `{new_name}`")
        } else if let Some(shared) = mentions.iter().find(is_shared) {
            format!("the argument at {} is used as two kinds of name", self.place(shared))
        } else if has_twin {
            format!("`{name}` is both an atom and a definition, and the grammar takes such names from structures")
        } else {
            return Ok(mentions);
        };
        Err(Diagnostic::error(format!("cannot rename `{name}`: {refusal}")).into())
    }

    fn place(&self, of: &Mention) -> String {
        let before = &self.text(&of.file).unwrap_or_default()[..of.token.start];
        format!("{}:{}", of.file.display(), before.matches('\n').count() + 1)
    }
}
