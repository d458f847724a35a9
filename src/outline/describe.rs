//! What an editor shows of a name under the pointer.

use super::table::Row;
use super::{Mention, MentionKind as Kind, Outline};
use crate::sorting::Sorting;
use crate::syntax::rule_lexer::{Token, tokens};

const MOST_VALUES: usize = 40;
/// In characters.
const LONGEST_EXCERPT: usize = 600;

impl Outline {
    /// Plain text about a name: a rule's heading and comment, a code's structures, or an attribute's meaning and values.
    pub fn describe(&self, of: &Mention) -> Option<String> {
        let definitions = self.definitions(of);
        let parts: Vec<String> = match (of.kind, definitions.first()) {
            (Kind::Attribute, _) => self.describe_attribute(of),
            (Kind::Code, _) => self.describe_code(of)?,
            (Kind::File, Some(start)) => vec![comment_lines(self.text(&start.file)?.lines()).join("\n")],
            (_, Some(first)) if first.definition.is_some() => vec![self.excerpt(first)?, self.comment(first)?],
            _ => vec![self.describe_atom(&of.name)],
        };
        let parts: Vec<String> = parts.into_iter().filter(|part| !part.is_empty()).collect();
        (!parts.is_empty()).then(|| parts.join("\n\n"))
    }

    /// The atoms that the table or a rule gives an attribute, or compares it with.
    pub(super) fn values_of(&self, attribute: &str) -> Vec<&str> {
        let atoms =
            self.mentions.iter().filter(|it| it.kind == Kind::Atom && it.attribute.as_deref() == Some(attribute));
        distinct(atoms.map(|it| it.name.as_str()))
    }

    /// What its `defstate` says. Where the place does not tell which that is, what each says.
    fn describe_attribute(&self, of: &Mention) -> Vec<String> {
        let name = &of.name;
        let declarations = self.declarations_of(of).unwrap_or_else(|| self.declarations_named(name));
        let lines = declarations.into_iter().map(|(state, own)| {
            let states = if own.states.is_empty() { String::new() } else { format!(" = {}", own.states.join(" / ")) };
            let comment = own.comment.as_ref().map_or(String::new(), |comment| format!(": {comment}"));
            format!("{name}{states} in {}{comment}", state.name)
        });
        let declared = Vec::from_iter(lines).join("\n");
        let values = match self.values_of(name) {
            values if !values.is_empty() => format!("{name}: {}", listed(&values)),
            _ if declared.is_empty() => format!("{name}: no atom is written beside this attribute"),
            _ => String::new(),
        };
        vec![declared, values]
    }

    fn describe_atom(&self, name: &str) -> String {
        let attributes = distinct(self.named(Kind::Atom, name).filter_map(|it| it.attribute.as_deref()));
        if attributes.is_empty() { String::new() } else { format!("'{name}: a value of {}", listed(&attributes)) }
    }

    fn describe_code(&self, code: &Mention) -> Option<Vec<String>> {
        let (text, whole) = (self.text(&code.file)?, code.definition.clone()?);
        let (heading, names) =
            text[..whole.start].lines().map(|it| (it, Row::of(it, 0))).rfind(|it| it.1.is_heading)?;
        let (category, columns) = names.cells.split_first()?;
        let (mut readings, mut comments) = (Vec::new(), vec![self.comment(code)?]);
        for line in text[whole].lines() {
            let row = Row::of(line, 0);
            comments.extend(row.comment.map(|comment| line[comment].trim_start_matches('#').trim().to_owned()));
            let (Some(rules), Some(first)) = (row.rules, row.cells.len().checked_sub(columns.len())) else { continue };
            let mut reading = format!("(word.cat = '{}", &heading[category.clone()]);
            for (column, cell) in columns.iter().zip(&row.cells[first..]) {
                let value = &line[cell.clone()];
                reading +=
                    &format!(", {} = {}{value}", &heading[column.clone()], if value == "nil" { "" } else { "'" });
            }
            let rules: Vec<&str> = rules.into_iter().map(|rule| &line[rule]).collect();
            readings.push(if rules.is_empty() {
                reading + ")"
            } else {
                format!("{reading}) starts {}", rules.join(", "))
            });
        }
        Some([vec![readings.join("\n")], comments].concat())
    }

    /// Of a rule only the heading, which has its filter.
    fn excerpt(&self, of: &Mention) -> Option<String> {
        let whole = &self.text(&of.file)?[of.definition.clone()?];
        let body = tokens(whole).find(|token| token.1 == Token::OpenBody && of.kind == Kind::Rule);
        let shown = body.map_or(whole, |(start, ..)| whole[..start].trim_end());
        Some(match shown.char_indices().nth(LONGEST_EXCERPT) {
            Some((end, _)) => format!("{} ...", &shown[..end]),
            None => shown.to_owned(),
        })
    }

    /// The lines of comment right above a definition, and any after it on its first line.
    fn comment(&self, of: &Mention) -> Option<String> {
        let (text, start) = (self.text(&of.file)?, of.definition.as_ref()?.start);
        let mut lines = comment_lines(text[..start].trim_end_matches([' ', '\t']).lines().rev());
        lines.reverse();
        let is_beside = |it: &&Mention| it.kind == Kind::Comment && it.token.start > start && of.kind != Kind::Code;
        let beside =
            self.mentions_in(&of.file).find(is_beside).filter(|it| !text[start..it.token.start].contains('\n'));
        lines.extend(comment_lines(beside.map(|it| &text[it.token.clone()]).into_iter()));
        Some(lines.join("\n"))
    }
}

/// Those that come first, without their signs.
fn comment_lines<'a>(lines: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    let comments = lines.map(str::trim).take_while(|line| line.starts_with(['#', ';']));
    comments.map(|line| line.trim_start_matches(['#', ';'])).map(|it| it.strip_prefix(' ').unwrap_or(it)).collect()
}

pub fn distinct<'a>(names: impl Iterator<Item = &'a str>) -> Vec<&'a str> {
    let mut names: Vec<&str> = names.collect();
    names.order();
    names.dedup();
    names
}

fn listed(names: &[&str]) -> String {
    let more =
        if names.len() > MOST_VALUES { format!(" and {} more", names.len() - MOST_VALUES) } else { String::new() };
    names[..names.len().min(MOST_VALUES)].join(", ") + &more
}
