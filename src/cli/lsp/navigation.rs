//! The requests about rule files and code tables.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::Path;

use lsp_server::ErrorCode;
use serde_json::{Value, json};
use ucp::{Mention, MentionKind, Outline};

use super::documents::{Document, Documents, Kind};
use super::grammars::Grammars;
use super::protocol::{self, Answer, failed, failure, string};
use crate::cli::utf16::{self, Lines};

/// For each kind, its semantic token type, and the protocol's numbers for it as a symbol and as a completion.
pub const KINDS: [(MentionKind, &str, u8, u8); 13] = [
    (MentionKind::Rule, "function", 12, 3),
    (MentionKind::Set, "enum", 10, 13),
    (MentionKind::Attribute, "property", 8, 5),
    (MentionKind::Atom, "enumMember", 14, 20),
    (MentionKind::Property, "method", 7, 10),
    (MentionKind::Code, "type", 23, 22),
    (MentionKind::File, "namespace", 1, 17),
    (MentionKind::Keyword, "keyword", 0, 14),
    (MentionKind::Operator, "operator", 0, 0),
    (MentionKind::Parameter, "parameter", 0, 0),
    (MentionKind::Number, "number", 0, 0),
    (MentionKind::Text, "string", 0, 0),
    (MentionKind::Comment, "comment", 0, 0),
];

fn row_of(kind: MentionKind) -> usize {
    KINDS.iter().position(|row| row.0 == kind).unwrap_or_default()
}

/// A request about one document.
pub struct Navigator<'a> {
    documents: &'a Documents,
    document: &'a Document,
    params: &'a Value,
    /// That of the first grammar that holds the document.
    outline: Outline,
}

impl<'a> Navigator<'a> {
    pub fn answer(method: &str, params: &'a Value, documents: &'a Documents, grammars: &mut Grammars) -> Answer {
        let document = documents.get(protocol::uri_in(params)?)?;
        let Kind::Grammar(kind) = document.kind else { return Ok(Value::Null) };
        if method == "formatting" {
            let (old, name) = (&document.text, document.path.display().to_string());
            let new = kind.format(&name, old).map_err(failed)?;
            return Ok(Value::from_iter((new != *old).then(|| protocol::edit(&Lines::of(old), 0..old.len(), &new))));
        }
        let own = grammars.holding(&document.path, documents).into_iter().next().map(|(_, outline)| outline);
        let outline = own.map_or_else(|| Outline::load(&document.path, &documents.files()).map_err(failed), Ok)?;
        let navigator = Navigator { documents, document, params, outline };
        match method {
            "documentSymbol" => Ok(navigator.symbols()),
            "semanticTokens/full" => Ok(navigator.tokens()),
            "completion" => navigator.completions(),
            _ => navigator.about_name(method, grammars),
        }
    }

    fn text(&self) -> &str {
        self.outline.text(&self.document.path).unwrap_or_default()
    }

    fn about_name(&self, method: &str, grammars: &mut Grammars) -> Answer {
        let (outline, lines) = (&self.outline, Lines::of(self.text()));
        let offset = protocol::offset(&lines, &self.params["position"])?;
        let Some(name) = outline.mention_at(&self.document.path, offset) else {
            let error = failure(ErrorCode::RequestFailed, "there is no name here");
            return if method == "rename" { Err(error) } else { Ok(Value::Null) };
        };
        let place = |(uri, range): (String, Value)| json!({"uri": uri, "range": range});
        let range = protocol::range(&lines, name.bytes.clone());
        match method {
            "definition" => Ok(self.places(outline, outline.definitions(name)).into_iter().map(place).collect()),
            "hover" => Ok(outline.describe(name).map_or(
                Value::Null,
                |text| json!({"contents": {"kind": "markdown", "value": fenced(&text)}, "range": range}),
            )),
            "prepareRename" => outline.rename(name, &name.name).map(|_| range).map_err(failed),
            "rename" => {
                let new_name = string(&self.params["newName"], "newName")?;
                let mut changes: BTreeMap<String, Vec<Value>> = BTreeMap::new();
                for (uri, range) in self.everywhere(name, grammars, |it| it.rename(name, new_name).map_err(failed))? {
                    changes.entry(uri).or_default().push(json!({"range": range, "newText": new_name}));
                }
                Ok(json!({"changes": changes}))
            }
            _ => {
                let with_definition = self.params["context"]["includeDeclaration"].as_bool().unwrap_or(true);
                let is_wanted = |it: &&Mention| with_definition || it.definition.is_none();
                let found = self
                    .everywhere(name, grammars, |it| Ok(it.references(name).into_iter().filter(is_wanted).collect()));
                Ok(found?.into_iter().map(place).collect())
            }
        }
    }

    /// The places that `find` gives in this grammar, and in every other that shares a file with one of them.
    fn everywhere(
        &self,
        name: &Mention,
        grammars: &mut Grammars,
        find: impl Fn(&Outline) -> Answer<Vec<&Mention>>,
    ) -> Answer<Vec<(String, Value)>> {
        let mut places = self.places(&self.outline, find(&self.outline)?);
        let (mut files, mut roots, mut next) = (vec![name.file.clone()], Vec::new(), 0);
        while let Some(file) = files.get(next).cloned() {
            for (root, outline) in grammars.holding(&file, self.documents) {
                if roots.contains(&root) {
                    continue;
                }
                roots.push(root);
                for mention in outline.references(name) {
                    files.extend(
                        Some(mention.file.clone()).filter(|file| !files.contains(file)).into_iter().collect::<Vec<_>>(),
                    );
                }
                places.extend(self.places(&outline, find(&outline)?));
            }
            next += 1;
        }
        let mut seen = std::collections::HashSet::new();
        places.retain(|(uri, range)| seen.insert(format!("{uri} {range}")));
        Ok(places)
    }

    fn places(&self, outline: &Outline, mentions: Vec<&Mention>) -> Vec<(String, Value)> {
        let in_file = |own: &[&Mention]| {
            let (uri, lines) = (self.documents.uri_of(&own[0].file), lines_of(outline, &own[0].file));
            own.iter().map(|it| (uri.clone(), protocol::range(&lines, it.bytes.clone()))).collect::<Vec<_>>()
        };
        mentions.chunk_by(|one, other| one.file == other.file).flat_map(in_file).collect()
    }

    fn symbols(&self) -> Value {
        let lines = Lines::of(self.text());
        let symbol = |(mention, whole): (&Mention, Range<usize>)| {
            let (whole, own) = (protocol::range(&lines, whole), protocol::range(&lines, mention.bytes.clone()));
            json!({"name": mention.name, "kind": KINDS[row_of(mention.kind)].2, "range": whole, "selectionRange": own})
        };
        definitions_in(&self.outline, &self.document.path).map(symbol).collect()
    }

    /// Each is told by its distance from the one before.
    fn tokens(&self) -> Value {
        let (text, mut data, mut previous) = (self.text(), Vec::new(), (0, 0));
        let lines = Lines::of(text);
        for mention in self.outline.mentions_in(&self.document.path) {
            let (line, start) = lines.position(mention.token.start);
            let step = if line == previous.0 { start - previous.1 } else { start };
            let length = utf16::length(&text[mention.token.clone()]);
            data.extend([
                line - previous.0,
                step,
                length,
                row_of(mention.kind),
                usize::from(mention.definition.is_some()),
            ]);
            previous = (line, start);
        }
        json!({"data": data})
    }

    fn completions(&self) -> Answer {
        let lines = Lines::of(self.text());
        let found = self.outline.completions(&self.document.path, protocol::offset(&lines, &self.params["position"])?);
        let item = |it: ucp::Completion| {
            let edit = protocol::edit(&lines, it.replaces, &it.text);
            json!({"label": it.text.trim_start_matches('\''), "filterText": it.text, "kind": KINDS[row_of(it.kind)].3, "textEdit": edit})
        };
        Ok(found.into_iter().map(item).collect())
    }
}

/// The definitions of the grammars that are open, whose names hold the query.
pub fn workspace_symbols(params: &Value, documents: &Documents, grammars: &mut Grammars) -> Answer {
    let query = string(&params["query"], "query")?.to_lowercase();
    let open = documents.open.values().filter(|it| matches!(it.kind, Kind::Grammar(_)));
    let outlines: BTreeMap<_, _> = open.flat_map(|it| grammars.holding(&it.path, documents)).collect();
    let files: BTreeMap<&Path, &Outline> =
        outlines.values().flat_map(|it| it.files().map(move |file| (file, it))).collect();
    let mut symbols = Vec::new();
    for (file, outline) in files {
        let (uri, lines) = (documents.uri_of(file), lines_of(outline, file));
        for (mention, _) in definitions_in(outline, file).filter(|(it, _)| it.name.to_lowercase().contains(&query)) {
            let location = json!({"uri": uri, "range": protocol::range(&lines, mention.bytes.clone())});
            symbols.push(json!({"name": mention.name, "kind": KINDS[row_of(mention.kind)].2, "location": location}));
        }
    }
    Ok(symbols.into())
}

fn lines_of<'a>(outline: &'a Outline, file: &Path) -> Lines<'a> {
    Lines::of(outline.text(file).unwrap_or_default())
}

/// Columns and properties are repeated too often to help in a list.
fn definitions_in<'a>(outline: &'a Outline, file: &'a Path) -> impl Iterator<Item = (&'a Mention, Range<usize>)> {
    let listed =
        outline.mentions_in(file).filter(|it| !matches!(it.kind, MentionKind::Attribute | MentionKind::Property));
    listed.filter_map(|mention| Some((mention, mention.definition.clone()?)))
}

/// A fence that is longer than any in the text keeps a comment from being read as Markdown.
fn fenced(text: &str) -> String {
    let longest = text.split(|character| character != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest.max(2) + 1);
    format!("{fence}\n{text}\n{fence}")
}
