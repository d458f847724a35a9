//! The requests about rule files and code tables.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::ops::Range;
use std::path::Path;

use lsp_server::ErrorCode;
use lsp_types::{
    BaseSymbolInformation, CompletionItem, DocumentSymbol, Hover, Location, MarkupContent, MarkupKind, Position,
    SemanticToken, SemanticTokens, SymbolInformation, TextEdit, WorkspaceEdit,
};
use serde_json::Value;
use ucp::{Mention, MentionKind, Outline};

use super::documents::{Document, Documents, Kind};
use super::grammars::Grammars;
use super::kinds;
use super::params::Params;
use super::protocol::{self, Answer, failed, failure};
use crate::cli::utf16::{self, Lines};

pub type Request = fn(&mut Navigator<'_>) -> Answer;

/// Answers a request about one document.
pub struct Navigator<'a> {
    documents: &'a Documents,
    grammars: &'a mut Grammars,
    path: &'a Path,
    params: Params<'a>,
    /// That of the first grammar that holds the document.
    outline: &'a Outline,
}

impl<'a> Navigator<'a> {
    /// The answer is null if the document is no rule file or code table.
    pub fn answer(request: Request, params: Params<'_>, documents: &Documents, grammars: &mut Grammars) -> Answer {
        let Document { path, kind: Kind::Grammar(_), .. } = documents.get(params.uri()?)? else {
            return Ok(Value::Null);
        };
        let own = grammars.holding(path, documents).into_iter().next().map(|(_, outline)| outline);
        let outline = &own.map_or_else(|| Outline::load(path, &documents.files()).map_err(failed), Ok)?;
        request(&mut Navigator { documents, grammars, path, params, outline })
    }

    fn lines(&self) -> Lines<'a> {
        lines_of(self.outline, self.path)
    }

    fn cursor(&self) -> Answer<usize> {
        Ok(protocol::offset(&self.lines(), self.params.position("position")?))
    }

    fn name_at_cursor(&self) -> Answer<Option<&'a Mention>> {
        Ok(self.outline.mention_at(self.path, self.cursor()?))
    }

    pub fn definitions(&self) -> Answer<Option<Vec<Location>>> {
        Ok(self.name_at_cursor()?.map(|name| self.locations(self.outline, self.outline.definitions(name))))
    }

    pub fn references(&mut self) -> Answer<Option<Vec<Location>>> {
        let Some(name) = self.name_at_cursor()? else { return Ok(None) };
        let with_definition = self.params.optional("context.includeDeclaration").unwrap_or(true);
        let is_wanted = |it: &&Mention| with_definition || it.definition.is_none();
        self.everywhere(name, &|outline| Ok(outline.references(name).into_iter().filter(is_wanted).collect())).map(Some)
    }

    pub fn hover(&self) -> Answer<Option<Hover>> {
        let Some(name) = self.name_at_cursor()? else { return Ok(None) };
        Ok(self.outline.describe(name).map(|text| Hover {
            contents: MarkupContent { kind: MarkupKind::Markdown, value: fenced(&text) }.into(),
            range: Some(protocol::range(&self.lines(), name.bytes.clone())),
        }))
    }

    pub fn prepare_rename(&self) -> Answer<Option<lsp_types::Range>> {
        let Some(name) = self.name_at_cursor()? else { return Ok(None) };
        self.outline.rename(name, &name.name).map_err(failed)?;
        Ok(Some(protocol::range(&self.lines(), name.bytes.clone())))
    }

    pub fn rename(&mut self) -> Answer<WorkspaceEdit> {
        let name = self.name_at_cursor()?.ok_or_else(|| failure(ErrorCode::RequestFailed, "there is no name here"))?;
        let new_name: &str = self.params.required("newName")?;
        let mut changes: HashMap<_, Vec<TextEdit>> = HashMap::new();
        for Location { uri, range } in
            self.everywhere(name, &|outline| outline.rename(name, new_name).map_err(failed))?
        {
            changes.entry(uri).or_default().push(TextEdit { range, new_text: new_name.to_owned() });
        }
        Ok(WorkspaceEdit { changes: Some(changes), ..Default::default() })
    }

    /// The places that `find` gives in this grammar, and in every other that shares a file with one of them.
    fn everywhere(
        &mut self,
        name: &Mention,
        find: &dyn Fn(&Outline) -> Answer<Vec<&Mention>>,
    ) -> Answer<Vec<Location>> {
        let mut locations = self.locations(self.outline, find(self.outline)?);
        let (mut files, mut roots, mut next) = (vec![name.file.clone()], Vec::new(), 0);
        while let Some(file) = files.get(next).cloned() {
            for (root, outline) in self.grammars.holding(&file, self.documents) {
                if roots.contains(&root) {
                    continue;
                }
                roots.push(root);
                for mention in outline.references(name) {
                    if !files.contains(&mention.file) {
                        files.push(mention.file.clone());
                    }
                }
                locations.extend(self.locations(&outline, find(&outline)?));
            }
            next += 1;
        }
        let mut seen = HashSet::new();
        locations.retain(|location| seen.insert(location.clone()));
        Ok(locations)
    }

    fn locations(&self, outline: &Outline, mentions: Vec<&Mention>) -> Vec<Location> {
        let mut locations = Vec::new();
        for in_file in mentions.chunk_by(|one, other| one.file == other.file) {
            let (uri, lines) = (self.documents.uri_of(&in_file[0].file), lines_of(outline, &in_file[0].file));
            let ranges = in_file.iter().map(|mention| protocol::range(&lines, mention.bytes.clone()));
            locations.extend(ranges.map(|range| Location { uri: uri.as_str().into(), range }));
        }
        locations
    }

    #[allow(deprecated, reason = "the field `deprecated` must be given")]
    pub fn symbols(&self) -> Vec<DocumentSymbol> {
        let lines = self.lines();
        let symbol = |(mention, whole): (&Mention, Range<usize>)| DocumentSymbol {
            name: mention.name.clone(),
            kind: kinds::symbol(mention.kind),
            range: protocol::range(&lines, whole),
            selection_range: protocol::range(&lines, mention.bytes.clone()),
            detail: None,
            tags: None,
            deprecated: None,
            children: None,
        };
        definitions_in(self.outline, self.path).map(symbol).collect()
    }

    /// Each is told by its distance from the one before.
    pub fn tokens(&self) -> SemanticTokens {
        let (text, lines) = (self.outline.text(self.path).unwrap_or_default(), self.lines());
        let (mut data, mut previous) = (Vec::new(), Position::default());
        for mention in self.outline.mentions_in(self.path) {
            let start = protocol::position(&lines, mention.token.start);
            data.push(SemanticToken {
                delta_line: start.line - previous.line,
                delta_start: start.character - if start.line == previous.line { previous.character } else { 0 },
                length: utf16::length(&text[mention.token.clone()]) as u32,
                token_type: kinds::token_type(mention.kind),
                token_modifiers_bitset: mention.definition.is_some().into(),
            });
            previous = start;
        }
        SemanticTokens { result_id: None, data }
    }

    pub fn completions(&self) -> Answer<Vec<CompletionItem>> {
        let lines = self.lines();
        let item = |it: ucp::Completion| CompletionItem {
            label: it.text.trim_start_matches('\'').to_owned(),
            kind: Some(kinds::completion(it.kind)),
            text_edit: Some(protocol::edit(&lines, it.replaces, &it.text).into()),
            filter_text: Some(it.text),
            ..Default::default()
        };
        Ok(self.outline.completions(self.path, self.cursor()?).into_iter().map(item).collect())
    }
}

/// `None` if the document is no rule file or code table.
pub fn formatting(document: &Document) -> Answer<Option<Vec<TextEdit>>> {
    let Document { path, kind: Kind::Grammar(kind), text: old, .. } = document else { return Ok(None) };
    let new = kind.format(&path.display().to_string(), old).map_err(failed)?;
    Ok(Some(Vec::from_iter((new != *old).then(|| protocol::edit(&Lines::of(old), 0..old.len(), &new)))))
}

/// The definitions of the grammars that are open, whose names hold the query.
#[allow(deprecated, reason = "the field `deprecated` must be given")]
pub fn workspace_symbols(
    params: Params<'_>,
    documents: &Documents,
    grammars: &mut Grammars,
) -> Answer<Vec<SymbolInformation>> {
    let query = params.required::<&str>("query")?.to_lowercase();
    let open = documents.open.values().filter(|it| matches!(it.kind, Kind::Grammar(_)));
    let outlines: BTreeMap<_, _> = open.flat_map(|it| grammars.holding(&it.path, documents)).collect();
    let files: BTreeMap<&Path, &Outline> =
        outlines.values().flat_map(|it| it.files().map(move |file| (file, it))).collect();
    let mut symbols = Vec::new();
    for (file, outline) in files {
        let (uri, lines) = (documents.uri_of(file), lines_of(outline, file));
        for (mention, _) in definitions_in(outline, file).filter(|(it, _)| it.name.to_lowercase().contains(&query)) {
            let (name, kind) = (mention.name.clone(), kinds::symbol(mention.kind));
            symbols.push(SymbolInformation {
                base_symbol_information: BaseSymbolInformation { name, kind, tags: None, container_name: None },
                location: Location { uri: uri.as_str().into(), range: protocol::range(&lines, mention.bytes.clone()) },
                deprecated: None,
            });
        }
    }
    Ok(symbols)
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
