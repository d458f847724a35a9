//! Which grammar each open file is a part of, and the diagnostics of those grammars.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::path::{Path, PathBuf};

use ucp::{Diagnostic, Files, GrammarFile, Language, LanguageOptions, Outline};

use super::documents::{Document, Documents, Kind};
use super::protocol;
use crate::cli::files::walk;
use crate::cli::utf16::Lines;

/// How far a workspace is searched, in case it is a whole home folder.
const DEEPEST_FOLDER: usize = 6;
const MOST_FILES: usize = 20_000;

/// A language file, or a rule file that no other loads.
struct Root {
    path: PathBuf,
    files: Vec<PathBuf>,
}

pub struct Grammars {
    from_input: Vec<String>,
    /// `None` after a change that may have moved a file to another grammar.
    roots: Option<Vec<Root>>,
    published: BTreeMap<String, Vec<lsp_types::Diagnostic>>,
}

fn is_language_file(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "toml")
}

fn is_grammar(document: &Document) -> bool {
    matches!(document.kind, Kind::Grammar(_) | Kind::OtherGrammar)
}

/// Language files come first, since they tell the code table and what the lexicon brings.
fn find_roots(documents: &Documents) -> Vec<Root> {
    let open = || documents.open.values().filter(|document| is_grammar(document));
    let mut found: Vec<PathBuf> = Vec::new();
    for folder in &documents.folders {
        found.extend(walk(folder, DEEPEST_FOLDER).take(MOST_FILES).flatten());
    }
    for document in open() {
        // Its main file may be a folder up, and the rules of a table in `../rules`.
        let (own, above) = (document.path.with_file_name(""), document.path.parent().and_then(Path::parent));
        let near = [Some(own), above.map(Path::to_owned), above.map(|it| it.join("rules"))];
        found.extend(near.iter().flatten().flat_map(|folder| walk(folder, 0).take(MOST_FILES).flatten()));
    }
    found.retain(|path| is_language_file(path) || GrammarFile::of(path) == Some(GrammarFile::Rules));
    found.extend(open().filter(|it| it.kind == Kind::Grammar(GrammarFile::Rules)).map(|it| it.path.clone()));
    found.sort_by_cached_key(|path| (!is_language_file(path), path.iter().count(), path.clone()));
    found.dedup();
    let (mut roots, files) = (Vec::<Root>::new(), documents.files());
    for path in found {
        if roots.iter().all(|root| !root.files.contains(&path))
            && let Ok(outline) = Outline::load(&path, &files)
        {
            let files: Vec<PathBuf> = outline.files().map(Path::to_owned).collect();
            roots.retain(|root| !files.contains(&root.path));
            roots.push(Root { path, files });
        }
    }
    roots
}

impl Grammars {
    pub fn new(from_input: Vec<String>) -> Grammars {
        Grammars { from_input, roots: None, published: BTreeMap::new() }
    }

    pub fn forget_roots(&mut self) {
        self.roots = None;
    }

    /// The grammars that hold a file, each with its root. Most files have one.
    pub fn holding(&mut self, path: &Path, documents: &Documents) -> Vec<(PathBuf, Outline)> {
        let was_known = self.roots.is_some();
        let (roots, files) = (self.roots.get_or_insert_with(|| find_roots(documents)), documents.files());
        let mut found = Vec::new();
        for root in roots.iter().filter(|root| root.files.iter().any(|file| file == path)) {
            let outline = Outline::load(&root.path, &files).unwrap_or_default();
            if was_known && !outline.files().eq(&root.files) {
                self.forget_roots();
                return self.holding(path, documents);
            }
            found.push((root.path.clone(), outline));
        }
        found
    }

    /// Publishes those that have changed, and those of each stale document.
    pub fn publish(&mut self, documents: &mut Documents) {
        let (mut by_file, mut done) = (BTreeMap::<PathBuf, Vec<Diagnostic>>::new(), BTreeSet::new());
        for document in documents.open.values().filter(|document| is_grammar(document)) {
            let root = self.holding(&document.path, documents).into_iter().next().map(|(root, _)| root);
            let found = match (root, document.kind) {
                (None, Kind::Grammar(kind)) => {
                    let error = kind.format(&document.path.display().to_string(), &document.text).err();
                    error.map_or(Vec::new(), |error| error.diagnostics().to_vec())
                }
                (root, _) => {
                    let root = root.unwrap_or(document.path.clone());
                    if done.insert(root.clone()) {
                        diagnose(root, &documents.files(), &self.from_input)
                    } else {
                        Vec::new()
                    }
                }
            };
            by_file.entry(document.path.clone()).or_default();
            for diagnostic in found {
                let file = diagnostic.location().map_or(document.path.clone(), |it| it.file().into());
                by_file.entry(file).or_default().push(diagnostic);
            }
        }
        let mut earlier = std::mem::take(&mut self.published);
        for (path, diagnostics) in by_file {
            let (uri, open) = (documents.uri_of(&path), documents.at(&path).map(|(_, document)| document));
            let on_disk = || ucp::Encoding::default().decode(&std::fs::read(&path).ok()?).ok();
            let Some(text) = open.map(|it| it.text.clone()).or_else(on_disk) else { continue };
            let lines = Lines::of(&text);
            let mut values: Vec<_> = diagnostics.iter().map(|it| protocol::diagnostic(&lines, it)).collect();
            // Two grammars may share the file.
            let mut seen = HashSet::new();
            values.retain(|it| seen.insert((it.range, it.message.clone())));
            if earlier.remove(&uri).as_ref() != Some(&values) || open.is_some_and(|it| it.is_stale) {
                protocol::publish(&uri, open.and_then(|it| it.version), values.clone());
            }
            self.published.insert(uri, values);
        }
        earlier.keys().for_each(|uri| protocol::publish(uri, None, Vec::new()));
        documents.open.values_mut().filter(|it| is_grammar(it)).for_each(|it| it.is_stale = false);
    }
}

/// A grammar that does not load has only its errors.
fn diagnose(root: PathBuf, files: &Files<'_>, from_input: &[String]) -> Vec<Diagnostic> {
    let mut options = LanguageOptions::default();
    options.skip_installed_lexicon = true;
    if is_language_file(&root) {
        options.file = Some(root)
    } else {
        options.grammar = Some(root)
    }
    match Language::load_with(&options, files) {
        Ok(language) => {
            [language.diagnostics(), &language.lint(&Vec::from_iter(from_input.iter().map(String::as_str)))].concat()
        }
        Err(error) => error.diagnostics().to_vec(),
    }
}
