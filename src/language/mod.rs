//! A grammar with its codes, lexicons, tag mappings and text conventions, declared in a file.

mod built_in;
mod explanations;
mod extension;
mod file;
mod foreign;
mod hunspell;
mod import;
mod load;
mod word_lists;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use explanations::Explanations;
pub use file::{CheckCosts, CheckSettings, ConfidenceLimits, LanguageFile, SoundText, Translation};
use file::{Import, TrainingSettings};
use foreign::ForeignWords;
pub use hunspell::{dictionary_path, read_dictionary};
pub use load::LanguageOptions;
pub use word_lists::PROJECT_LIST;

use crate::analysis::SentenceAnalysis;
use crate::dependencies::{Declaration, DependencyTree};
use crate::engine::Parser;
use crate::grammar::Grammar;
use crate::input::{InputFormat, OF_WRITING_RULES, Reader, Resources, WRITTEN_FORM, WritingRules};
use crate::lexicon::Lexicon;
use crate::model::{Fingerprint, Model};
use crate::source::{Diagnostic, Error, Files, Source};
use crate::syntax::tree::InputKind;

/// All that it takes to go from text to charts: a grammar, lexicons, tag mappings and text conventions.
///
/// It never changes once it is loaded. A clone is cheap, and shares it all.
#[derive(Clone)]
pub struct Language(Arc<Parts>, Option<Arc<Model>>);

struct Parts {
    name: Option<String>,
    region: Option<String>,
    grammar: Arc<Grammar>,
    resources: Arc<Resources>,
    /// The language's own, and then the caller's.
    writing_rules: Vec<Arc<WritingRules>>,
    explanations: Explanations,
    foreign_words: ForeignWords,
    check: CheckSettings,
    translations: BTreeMap<String, Translation>,
    import: Import,
    files: Vec<PathBuf>,
    diagnostics: Vec<Diagnostic>,
    training: TrainingSettings,
    mistakes: Option<Source>,
    model_file: Option<PathBuf>,
}

impl Language {
    /// The built-in Swedish, with the full lexicon if `ucp lexicon import` has installed one.
    pub fn swedish() -> Result<Language, Error> {
        Language::load_with(&LanguageOptions::default(), &Files::on_disk())
    }

    /// Loads a language file, and the files that it names.
    pub fn load(path: impl AsRef<Path>) -> Result<Language, Error> {
        let options = LanguageOptions { file: Some(path.as_ref().to_owned()), ..LanguageOptions::default() };
        Language::load_with(&options, &Files::on_disk())
    }

    /// Its name, such as `Swedish`, if its file gives one.
    pub fn name(&self) -> Option<&str> {
        self.0.name.as_deref()
    }

    /// Its language tag, such as `sv`, if its file gives one.
    pub fn code(&self) -> Option<&str> {
        self.0.resources.language_code.as_deref()
    }

    /// The region that goes with its tag, such as `SE`, if its file gives one.
    pub fn region(&self) -> Option<&str> {
        self.0.region.as_deref()
    }

    /// Its rules and codes.
    pub fn grammar(&self) -> &Arc<Grammar> {
        &self.0.grammar
    }

    /// Its words.
    pub fn lexicon(&self) -> &Lexicon {
        &self.0.resources.lexicon
    }

    /// The warnings of its grammar and lexicons, and a note if the full lexicon is not installed.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.0.diagnostics
    }

    /// Every file that it was loaded from.
    pub fn files(&self) -> &[PathBuf] {
        &self.0.files
    }

    /// A reader that tells each input's format from its name and its start.
    pub fn reader(&self) -> Reader {
        let format = self.0.grammar.input.map(|kind| match kind {
            InputKind::Words => InputFormat::Words,
            InputKind::Labels => InputFormat::Labels,
            InputKind::Characters => InputFormat::Characters,
        });
        let mut reader = Reader::new(self.0.resources.clone(), self.1.clone(), format);
        reader.writing_rules = self.writing_rules().iter().find(|it| Arc::ptr_eq(&it.grammar, self.grammar())).cloned();
        reader
    }

    /// A parser that owns its grammar, and is steered by its model if it has one.
    pub fn parser(&self) -> Parser<'static> {
        let mut parser = Parser::owning(self.0.grammar.clone());
        parser.set_model(self.1.clone());
        parser
    }

    /// The file that it names as its model, whether or not that exists. The built-in language has none.
    pub fn model_file(&self) -> Option<&Path> {
        self.0.model_file.as_deref()
    }

    pub(crate) fn model(&self) -> Option<&Arc<Model>> {
        self.1.as_ref()
    }

    /// The model must be bound to its grammar, or to one from the same files.
    pub(crate) fn with_model(&self, model: Option<Arc<Model>>) -> Language {
        Language(self.0.clone(), model)
    }

    pub(crate) fn fingerprint(&self) -> Fingerprint {
        load::fingerprint(&self.0.grammar, self.0.resources.weights.as_ref())
    }

    pub(crate) fn training_settings(&self) -> &TrainingSettings {
        &self.0.training
    }

    pub(crate) fn mistakes(&self) -> Option<&Source> {
        self.0.mistakes.as_ref()
    }

    pub(crate) fn dependency_declaration(&self) -> &Declaration {
        self.0.resources.dependencies.get()
    }

    /// An analysis as Universal Dependencies, by the language's declaration or else by the plain default.
    ///
    /// ```
    /// let language = ucp::Language::swedish()?;
    /// let sentence = language.reader().sentence_of_line("Hon är glad.")?;
    /// let tree = language.dependency_tree(&language.parser().parse(&sentence)?.best_analysis());
    ///
    /// let copula = &tree.words[1];
    /// assert_eq!((&*copula.lemma, &*copula.upos, &*copula.relation, copula.head), ("vara", "AUX", "cop", Some(2)));
    /// assert!(tree.to_conllu(1).starts_with("# sent_id = 1\n# text = Hon är glad.\n1\tHon\thon\tPRON"));
    /// # Ok::<(), ucp::Error>(())
    /// ```
    pub fn dependency_tree(&self, analysis: &SentenceAnalysis) -> DependencyTree {
        analysis.dependency_tree(self.0.resources.dependencies.get())
    }

    pub(crate) fn check_settings(&self) -> &CheckSettings {
        &self.0.check
    }

    pub(crate) fn translations(&self) -> &BTreeMap<String, Translation> {
        &self.0.translations
    }

    pub(crate) fn has_clitics(&self) -> bool {
        self.0.resources.conventions.clitics
    }

    pub(crate) fn writing_rules(&self) -> &[Arc<WritingRules>] {
        &self.0.writing_rules
    }

    pub(crate) fn explanations(&self) -> &Explanations {
        &self.0.explanations
    }

    /// As [`Grammar::lint`], knowing which attributes the words bring. Its writing rules are looked at too.
    pub fn lint(&self, from_input: &[&str]) -> Vec<Diagnostic> {
        let mut attributes: Vec<&str> = self.lexicon().attributes().chain(from_input.iter().copied()).collect();
        if self.0.resources.conventions.written_forms {
            attributes.extend(WRITTEN_FORM);
        }
        let own = (!self.0.grammar.is_writing_rules()).then(|| self.0.grammar.lint(&attributes));
        let of_rules =
            self.writing_rules().iter().map(|it| it.grammar.lint(&[&WRITTEN_FORM[..], &OF_WRITING_RULES].concat()));
        own.into_iter().chain(of_rules).flatten().collect()
    }
}

impl std::fmt::Debug for Language {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("Language").field("name", &self.0.name).finish_non_exhaustive()
    }
}
