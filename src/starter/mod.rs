//! Starts a language from a treebank: all the files that it takes to check its text with one rule.

mod analyser_tags;
mod first_rule;
mod sample;
mod tag_set;
mod words;

use std::path::{Path, PathBuf};

use crate::corpus::Case;
use crate::input::TreebankWords;
use crate::language::{Language, LanguageOptions, dictionary_path, read_dictionary};
use crate::layout::GrammarFile;
use crate::lexicon::apertium::Analyser;
use crate::lexicon::{KnownReading, LexiconBuilder, draft_classes};
use crate::source::{Diagnostic, Error, Files, Input, NewFile, plural};
use first_rule::{Neighbours, RULE};
use sample::Sample;
use tag_set::TagSet;

const TEST: &str = "tests/phrases.text";
const DICTIONARY_CODES: &str =
    "# A dictionary brings these. They are off until `[spelling]` has settings to steer them.
optional_codes = [\"spelling\", \"name-case\", \"needless-capital\", \"sentence-case\"]
";

/// A language that is about to be started, as `ucp new` does it.
///
/// ```
/// let treebank = "1\ten\ten\tDET\t_\t_\t2\tdet\t_\t_\n2\tbil\tbil\tNOUN\t_\t_\t0\troot\t_\t_\n";
/// let folder = tempfile::tempdir().unwrap();
/// let mut new = ucp::NewLanguage::in_folder(folder.path().join("danish"));
/// new.add_treebank(ucp::Input::from_text("tiny.conllu", treebank))?;
/// let started = new.write(&ucp::Files::on_disk())?;
///
/// let language = ucp::Language::load(&started.files[0].0)?;
/// assert_eq!(language.lexicon().readings("bil")[0].code, "NOUN");
/// # Ok::<(), ucp::Error>(())
/// ```
#[derive(Default)]
pub struct NewLanguage {
    /// Its language tag, such as `da`. The default is what the name of a treebank such as `da_ddt-ud-dev.conllu` starts with.
    pub code: Option<String>,
    /// A Hunspell dictionary, for which a table of classes is worked out.
    pub dictionary: Option<PathBuf>,
    /// An Apertium analyser, for which a tag mapping is worked out.
    pub analyser: Option<PathBuf>,
    /// An analyser that lists more is refused. The default is [`LexiconBuilder::DEFAULT_MAX_ENTRIES`].
    pub max_entries: Option<usize>,
    folder: PathBuf,
    words: TreebankWords,
    neighbours: Neighbours,
    sample: Sample,
    code_of_treebank: Option<String>,
}

/// What [`NewLanguage::write`] has done.
#[derive(Debug)]
#[non_exhaustive]
pub struct StartedLanguage {
    /// Each with a few words on what it holds. The language file is the first.
    pub files: Vec<(PathBuf, String)>,
    /// The errors of the sentences that were left out, and the warnings of the other sources.
    pub diagnostics: Vec<Diagnostic>,
}

/// A file that is not written yet.
struct Draft {
    name: String,
    about: String,
    text: String,
}

fn draft(name: impl Into<String>, about: impl Into<String>, text: String) -> Draft {
    Draft { name: name.into(), about: about.into(), text }
}

fn toml_string(text: &str) -> String {
    toml_edit::Value::from(text).to_string()
}

impl NewLanguage {
    /// The language and its files are named after the folder.
    pub fn in_folder(folder: impl AsRef<Path>) -> NewLanguage {
        NewLanguage { folder: folder.as_ref().to_owned(), ..NewLanguage::default() }
    }

    /// Reads a treebank in CoNLL-U. A faulty sentence is left out.
    pub fn add_treebank(&mut self, treebank: Input<'_>) -> Result<(), Error> {
        let name = Path::new(treebank.name()).file_name().and_then(|name| name.to_str()).unwrap_or_default();
        let code = name.split_once('_').filter(|(_, rest)| rest.contains("-ud-")).map(|(code, _)| code.to_owned());
        self.code_of_treebank = self.code_of_treebank.take().or(code);
        self.words.read(treebank, &mut |sentence| {
            self.neighbours.add(sentence);
            self.sample.add(sentence);
        })
    }

    /// Writes the files. If any of them is there already, it writes none.
    pub fn write(self, files: &Files<'_>) -> Result<StartedLanguage, Error> {
        let folder = std::path::absolute(&self.folder)
            .map_err(|error| Diagnostic::io("create", self.folder.display(), &error))?;
        let Some(name) = folder.file_name().and_then(|name| name.to_str()) else {
            let message = format!("the language is named after its folder, and {} has no name", self.folder.display());
            return Err(Diagnostic::error(message).into());
        };
        let mut diagnostics = self.words.faults.clone();
        let drafts = self.drafts(name, files, &mut diagnostics)?;
        let paths: Vec<PathBuf> = drafts.iter().map(|draft| self.folder.join(&draft.name)).collect();
        if let Some(path) = paths.iter().find(|path| path.symlink_metadata().is_ok()) {
            let error = Diagnostic::error(format!("{} is there already, and would be overwritten", path.display()));
            return Err(error.hint("start the language in another folder").into());
        }
        let tests = self.folder.join("tests");
        std::fs::create_dir_all(&tests).map_err(|error| Diagnostic::io("create", tests.display(), &error))?;
        let mut unfinished = Vec::new();
        for (path, draft) in paths.iter().zip(&drafts) {
            let mut file = NewFile::create(path, &[])?;
            file.write_bytes(&draft.text)?;
            unfinished.push(file);
        }
        unfinished.into_iter().try_for_each(NewFile::finish)?;
        Ok(StartedLanguage {
            files: paths.into_iter().zip(drafts.into_iter().map(|it| it.about)).collect(),
            diagnostics,
        })
    }

    fn drafts(&self, name: &str, files: &Files<'_>, diagnostics: &mut Vec<Diagnostic>) -> Result<Vec<Draft>, Error> {
        let Some(rule) = self.neighbours.first_rule() else {
            return Err(Diagnostic::error("the treebank has no two words in a row, so no rule can be written").into());
        };
        let tag_set = TagSet::of(&self.words);
        let laid_out = |kind: GrammarFile, text: String| kind.format(name, &text);
        let code_table = laid_out(GrammarFile::Codes, tag_set.code_table(rule.first_class(), RULE))?;
        let mut drafts = vec![
            draft(format!("{name}.grm"), "a first rule", laid_out(GrammarFile::Rules, rule.grammar())?),
            draft(format!("{name}.codes"), plural(tag_set.len() + 1, "code"), code_table),
            draft(
                format!("{name}.tsv"),
                plural(self.words.readings.len(), "reading"),
                words::lexicon_table(&self.words, &tag_set),
            ),
            draft("conllu.tags", "the mapping of the treebank's tags", tag_set.mapping()),
        ];
        let imports = self.draft_imports(name, &tag_set, files, &mut drafts, diagnostics)?;
        let language_file = format!("{name}.toml");
        drafts.insert(0, draft(&language_file, "the language file", self.language_file(name, &imports)));
        let examples = rule.examples(&self.words);
        let language = loaded(&drafts)?;
        diagnostics.extend(self.sample.warning(&language));
        let reference = reference(&language, &examples)?;
        let settings =
            format!("version = 3\nlanguage = {}\nlines = true\n", toml_string(&format!("../{language_file}")));
        drafts.extend([
            draft("tests/ucp-test.toml", "the settings of `ucp test`", settings),
            draft(TEST, plural(examples.len(), "phrase"), examples.join("\n") + "\n"),
            draft("tests/phrases.trees", "what the rule makes of them", reference),
        ]);
        Ok(drafts)
    }

    /// Drafts the tables for the analyser and the dictionary, and returns their part of the language file.
    fn draft_imports(
        &self,
        name: &str,
        tag_set: &TagSet,
        files: &Files<'_>,
        drafts: &mut Vec<Draft>,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Result<String, Error> {
        let mut known = Vec::new();
        for word in self.words.readings.keys() {
            known.extend(tag_set.codes_of(word).into_iter().map(|code| KnownReading {
                form: &word.form,
                lemma: &word.lemma,
                code,
            }));
        }
        let mut keys = format!("\n[import]\ninstalled_as = {}\n", toml_string(&format!("{name}.lexicon")));
        if let Some(path) = &self.analyser {
            let missing = |error| Diagnostic::io("read", path.display(), &error);
            let absolute = std::fs::metadata(path).and_then(|_| std::path::absolute(path)).map_err(missing)?;
            let analyser = Analyser::read(path, self.max_entries.unwrap_or(LexiconBuilder::DEFAULT_MAX_ENTRIES))?;
            let mapping = analyser_tags::mapping(&analyser, &known);
            keys += &format!("analyser = {}\n", toml_string(&absolute.to_string_lossy()));
            drafts.push(draft("apertium.tags", "the mapping of the analyser's tags: read and correct it", mapping));
        }
        if let Some(path) = &self.dictionary {
            let [affixes, entries] = read_dictionary(&dictionary_path(path)?, &Vec::from_iter(self.code()), files)?;
            let classes = draft_classes(&affixes, &entries, &known, &tag_set.parts(&self.words))?;
            diagnostics.extend(classes.warning);
            let dictionary = Path::new(&*entries.name).file_stem().unwrap_or_default().to_string_lossy();
            keys +=
                &format!("\n[import.hunspell]\nname = {}\nclasses = \"hunspell.classes\"\n", toml_string(&dictionary));
            let about =
                format!("classes for {} of {} entries: read and correct them", classes.classed, classes.entries);
            drafts.push(draft("hunspell.classes", about, classes.table));
        }
        Ok(keys)
    }

    fn code(&self) -> Option<String> {
        self.code.clone().or(self.code_of_treebank.clone())
    }

    fn language_file(&self, name: &str, imports: &str) -> String {
        let own = |extension: &str| toml_string(&format!("{name}.{extension}"));
        let code: String = self.code().iter().map(|code| format!("code = {}\n", toml_string(code))).collect();
        let apertium = if self.analyser.is_some() { "apertium = \"apertium.tags\"\n" } else { "" };
        format!(
            "version = 3\nname = {}\n{code}grammar = {}\ncodes = {}\nlexicons = [{}]\n\n\
             [tags]\nconllu = \"conllu.tags\"\n{apertium}\n[text]\n{}\n[check]\nmerge_rivals = true\n{DICTIONARY_CODES}{imports}",
            toml_string(&crate::lexicon::with_capital(name)),
            own("grm"),
            own("codes"),
            own("tsv"),
            words::conventions(&self.words),
        )
    }
}

/// The first of the drafts is the language file.
fn loaded(drafts: &[Draft]) -> Result<Language, Error> {
    let files = Files::from_reader(|path| {
        let draft = drafts.iter().find(|draft| Path::new(&draft.name) == path);
        Ok(draft.ok_or(std::io::ErrorKind::NotFound)?.text.clone().into_bytes())
    });
    let options = LanguageOptions {
        file: Some(drafts[0].name.clone().into()),
        skip_installed_lexicon: true,
        ..Default::default()
    };
    Language::load_with(&options, &files)
}

fn reference(language: &Language, examples: &[String]) -> Result<String, Error> {
    let (reader, mut parser, mut text) = (language.reader(), language.parser(), "# ucp-trees 1\n".to_owned());
    for example in examples {
        text += &Case::of_trees(Path::new(TEST)).result_of(parser.parse(&reader.sentence_of_line(example)?)?, language);
    }
    Ok(text)
}
