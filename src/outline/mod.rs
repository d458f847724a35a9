//! Where a grammar's names are defined and used. It is read off the tokens, so half-typed rules have a part in it.

mod arguments;
mod complete;
mod describe;
mod rename;
mod rule_file;
mod states;
mod table;

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use unicode_normalization::UnicodeNormalization;

pub use complete::Completion;

use self::arguments::Arguments;
use crate::import::GrammarOptions;
use crate::import::ucp2::is_ucp2;
use crate::language::LanguageFile;
use crate::layout::GrammarFile;
use crate::sorting::Sorting;
use crate::source::{Error, Files, Source, without_dots};
use crate::syntax::unescape;

/// What a [`Mention`] is of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MentionKind {
    /// A rule or a dictionary.
    Rule,
    /// A `defset`.
    Set,
    /// An item of a path, a name in a filter, or a column of the table.
    Attribute,
    /// A value. An error code is one too.
    Atom,
    /// What `defproperties` gives.
    Property,
    /// A code of the table.
    Code,
    /// A file that is loaded.
    File,
    /// A word of the language itself.
    Keyword,
    /// A sign such as `:=:` or `//`.
    Operator,
    /// `?1`, or a vertex such as `!a`.
    Parameter,
    /// A whole number.
    Number,
    /// A message, or the string of an entry.
    Text,
    /// A comment.
    Comment,
    /// A `defcost`.
    Cost,
    /// A `defstate`.
    State,
}

impl MentionKind {
    fn is_name(self) -> bool {
        use MentionKind::*;
        matches!(self, Rule | Set | Cost | State | Attribute | Atom | Property | Code | File)
    }
}

/// A token of a rule file or a code table.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mention {
    /// The file that it stands in.
    pub file: Arc<Path>,
    /// Its bytes in the file's [`text`](Outline::text).
    pub token: Range<usize>,
    /// The same, without any quotes or the `:` of a property.
    pub bytes: Range<usize>,
    /// What it is of.
    pub kind: MentionKind,
    /// Without its escapes.
    pub name: String,
    /// If it defines the name, the bytes of the whole definition.
    pub definition: Option<Range<usize>>,
    /// For an atom, the attribute that it is given to or compared with.
    attribute: Option<String>,
    /// It is an atom of a set, or one that has properties.
    is_member: bool,
}

/// The names of a grammar, for an editor.
///
/// ```
/// let outline = ucp::Outline::load("rules/agreement.grm", &ucp::Files::on_disk())?;
/// let file = std::path::Path::new("rules/agreement.grm");
/// let call = outline.mention_at(file, outline.text(file).unwrap().find("agree,").unwrap()).unwrap();
/// assert_eq!((outline.definitions(call).len(), outline.references(call).len()), (1, 4));
/// # Ok::<(), ucp::Error>(())
/// ```
#[derive(Default)]
pub struct Outline {
    files: Vec<(Arc<Path>, String)>,
    table: Option<Arc<Path>>,
    /// By file, and in the order of the text. An argument that is used in several ways has one for each.
    mentions: Vec<Mention>,
    /// The kinds of name that a rule takes from a structure, as `process(<* next>)` does.
    computed: Vec<MentionKind>,
    states: Vec<states::State>,
    folds_case: bool,
    /// The atoms that other files have too: the error codes of the language file.
    pinned: Vec<String>,
}

impl Outline {
    /// That of a language file or a rule file, with all that it loads and its code table, or of a table alone.
    ///
    /// Fails only if `path` itself cannot be read. Files in UCP2's syntax have no mentions.
    pub fn load(path: impl AsRef<Path>, files: &Files<'_>) -> Result<Outline, Error> {
        let (mut rules, mut options) = (path.as_ref().to_owned(), GrammarOptions::default());
        let mut outline = Outline::default();
        if rules.extension().is_some_and(|extension| extension == "toml") {
            let language = LanguageFile::read(&rules, files)?;
            let translated = language.messages.into_values().flat_map(|it| it.codes.into_keys());
            outline
                .pinned
                .extend(translated.chain(language.check.preferred_codes).chain(language.check.cost_limits.into_keys()));
            (rules, options.codes) = (language.grammar, language.codes);
        }
        let mut arguments = Arguments::default();
        let is_lone_table = GrammarFile::of(&rules) == Some(GrammarFile::Codes);
        let table = options.code_table(&rules, files);
        files.stored_text(path.as_ref())?;
        let mut unread = Vec::from_iter((!is_lone_table).then_some(rules));
        while let Some(path) = unread.pop() {
            let Some((file, text)) = outline.open(&path, files) else { continue };
            let (first, source) = (outline.mentions.len(), Source::new("", text));
            if !is_ucp2(&source) {
                rule_file::read(&mut outline, &mut arguments, &file, &source.text);
            }
            let loads = outline.mentions[first..].iter().filter(|it| it.kind == MentionKind::File);
            unread.extend(loads.rev().map(|it| PathBuf::from(&it.name)));
            outline.files.push((file, source.text));
        }
        if let Some((file, text)) = table.and_then(|path| outline.open(&path, files)) {
            table::read(&mut outline, &file, &text);
            outline.table = Some(file.clone());
            outline.files.push((file, text));
        }
        arguments.settle(&mut outline);
        let order = |file: &Path| outline.files.iter().position(|own| &*own.0 == file);
        outline.mentions.order_by_cached_key(|it| (order(&it.file), it.token.start, it.token.end));
        Ok(outline)
    }

    /// `None` if it has been read, or cannot be.
    fn open(&mut self, path: &Path, files: &Files<'_>) -> Option<(Arc<Path>, String)> {
        let file: Arc<Path> = without_dots(path).into();
        let text = files.stored_text(path).ok().filter(|_| self.text(&file).is_none())?;
        let start = self.add(&file, "", 0..0, 0..0, MentionKind::File);
        (start.name, start.definition) = (file.display().to_string(), Some(0..0));
        Some((file, text))
    }

    fn add(
        &mut self,
        file: &Arc<Path>,
        text: &str,
        token: Range<usize>,
        bytes: Range<usize>,
        kind: MentionKind,
    ) -> &mut Mention {
        let name = if kind.is_name() { unescape(&text[bytes.clone()]).nfc().collect() } else { String::new() };
        self.mentions.push(Mention {
            file: file.clone(),
            token,
            bytes,
            kind,
            name,
            definition: None,
            attribute: None,
            is_member: false,
        });
        self.mentions.last_mut().expect("one was just added")
    }

    /// The rule files and the code table, with `.` and `..` worked out.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        self.files.iter().map(|(path, _)| &**path)
    }

    /// That of one of its files, with `\n` for each line end and without a byte-order mark.
    pub fn text(&self, file: &Path) -> Option<&str> {
        self.files.iter().find(|(path, _)| &**path == file).map(|(_, text)| text.as_str())
    }

    /// The tokens of a file in their order, but for brackets and commas.
    pub fn mentions_in<'a>(&'a self, file: &'a Path) -> impl Iterator<Item = &'a Mention> {
        let mut end = 0;
        let own = self.mentions.iter().filter(move |it| &*it.file == file && !it.token.is_empty());
        own.filter(move |it| std::mem::replace(&mut end, it.token.end) <= it.token.start)
    }

    /// The name that holds a byte of a file, or ends right before it.
    pub fn mention_at(&self, file: &Path, offset: usize) -> Option<&Mention> {
        let names = || self.mentions.iter().filter(|it| it.kind.is_name() && &*it.file == file && !it.token.is_empty());
        names().find(|it| it.token.contains(&offset)).or_else(|| names().find(|it| it.token.end == offset))
    }

    /// Every mention of the same name and kind, definitions too.
    pub fn references(&self, of: &Mention) -> Vec<&Mention> {
        self.named(of.kind, &of.name).collect()
    }

    /// An attribute is defined by its `defstate` or its columns. An atom is by its `deferror`, the rule or set that it names, or its cells.
    pub fn definitions(&self, of: &Mention) -> Vec<&Mention> {
        let defining = |kind| self.named(kind, &of.name).filter(|it| it.definition.is_some()).collect::<Vec<_>>();
        let mut found = defining(of.kind);
        if let Some(declared) = self.declarations_of(of) {
            found.retain(|it| declared.iter().any(|(state, own)| state.file == it.file && own.start == it.token.start));
        }
        if of.kind == MentionKind::Atom && found.is_empty() {
            found = self.computed.iter().flat_map(|&kind| defining(kind)).collect();
            found.extend(self.named(of.kind, &of.name).filter(|it| self.is_table(&it.file)));
        }
        found
    }

    fn named<'a>(&'a self, kind: MentionKind, name: &str) -> impl Iterator<Item = &'a Mention> + use<'a> {
        let name = name.to_owned();
        self.mentions.iter().filter(move |it| it.kind == kind && it.name == name)
    }

    fn is_table(&self, file: &Path) -> bool {
        self.table.as_deref() == Some(file)
    }
}

impl std::fmt::Debug for Outline {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Outline").field("files", &self.files.len()).finish_non_exhaustive()
    }
}
