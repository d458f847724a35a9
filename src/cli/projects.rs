//! The settings of the projects that the inputs of `ucp check` lie in.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use ucp::{Checker, Diagnostic, Error, Finding, Language, ProjectSettings, Wording};

use super::files;
use super::terminal::tell;

/// Reads each file of settings once, however many texts and folders it is for.
#[derive(Default)]
pub struct Settings {
    by_folder: HashMap<PathBuf, Arc<ProjectSettings>>,
}

impl Settings {
    fn of(&mut self, input: &Path) -> Result<Arc<ProjectSettings>, Error> {
        let input = if files::is_pipe(input) { Path::new(".") } else { input };
        let whole = input.canonicalize().or_else(|_| std::path::absolute(input)).unwrap_or_default();
        self.in_folder(if whole.is_dir() { &whole } else { whole.parent().unwrap_or(&whole) })
    }

    /// `folder` is a whole path.
    pub fn in_folder(&mut self, folder: &Path) -> Result<Arc<ProjectSettings>, Error> {
        let Some(folder) = folder.ancestors().find(|it| it.join(ProjectSettings::FILE_NAME).is_file()) else {
            return Ok(Arc::default());
        };
        if !self.by_folder.contains_key(folder) {
            self.by_folder.insert(folder.to_owned(), Arc::new(ProjectSettings::above(folder)?));
        }
        Ok(self.by_folder[folder].clone())
    }
}

/// The language file that the projects name, if any does. One run has one language.
pub fn language_of(inputs: &[PathBuf]) -> Result<Option<PathBuf>, Error> {
    let Some((first, others)) = inputs.split_first() else { return Ok(None) };
    let mut settings = Settings::default();
    let language = settings.of(first)?.language.clone();
    for other in others {
        if settings.of(other)?.language != language {
            let message =
                format!("{} and {} lie in projects with different languages", first.display(), other.display());
            return Err(Diagnostic::error(message).hint("check them one at a time, or pass `--language`").into());
        }
    }
    Ok(language)
}

/// What some project among the inputs asks for, and another may not want.
#[derive(Default)]
pub struct Extras {
    pub rules: Vec<PathBuf>,
    codes: Vec<String>,
    /// The codes that a flag switches on, whatever the settings say.
    enabled: Vec<String>,
}

impl Extras {
    pub fn of(inputs: &[PathBuf]) -> Result<Extras, Error> {
        let (mut all, mut rules, mut codes) = (Settings::default(), BTreeSet::new(), BTreeSet::new());
        for input in inputs {
            let settings = all.of(input)?;
            rules.extend(settings.rules.iter().cloned());
            codes.extend(settings.enable.iter().cloned());
        }
        Ok(Extras { rules: Vec::from_iter(rules), codes: Vec::from_iter(codes), enabled: Vec::new() })
    }

    /// Without the codes that are on for every file.
    pub fn beside(mut self, language: &Language, enabled: &[String]) -> Extras {
        self.codes.retain(|code| is_optional(code, language) && !enabled.contains(code));
        Extras { enabled: enabled.to_vec(), ..self }
    }

    /// Whether the finding is none of them, or one that these settings ask for.
    fn allow(&self, finding: &Finding, settings: &ProjectSettings) -> bool {
        let has_file = |rules: &[PathBuf]| rules.iter().any(|file| Some(file.as_path()) == finding.rule_file());
        (!has_file(&self.rules) || has_file(&settings.rules))
            && (!self.codes.contains(&finding.code) || settings.enable.contains(&finding.code))
    }
}

/// What is to be reported of each file, and in what words.
pub struct Projects<'a> {
    /// By the name that findings give the file.
    settings: HashMap<String, (Arc<ProjectSettings>, Wording<'a>)>,
    asked: Wording<'a>,
    extras: Extras,
}

impl<'a> Projects<'a> {
    /// `messages` overrules the settings.
    pub fn of(
        inputs: &[PathBuf],
        language: &'a Language,
        messages: Option<&str>,
        extras: Extras,
    ) -> Result<Projects<'a>, Error> {
        let asked = language.wording(messages.unwrap_or("en"))?;
        let mut projects = Projects { settings: HashMap::new(), asked, extras };
        let (mut all, mut seen) = (Settings::default(), HashSet::new());
        for input in inputs {
            let settings = all.of(input)?;
            if seen.insert(settings.file.clone()) {
                tell(&settings.warnings(language));
            }
            let wording = language.wording(messages.or(settings.messages.as_deref()).unwrap_or("en"))?;
            projects.settings.insert(files::name(input), (settings, wording));
        }
        Ok(projects)
    }

    pub fn allows(&self, finding: &Finding) -> bool {
        let own = self.settings.get(finding.location.file());
        let is_overruled =
            |it: &ProjectSettings| self.extras.enabled.contains(&finding.code) && it.disable.contains(&finding.code);
        own.is_none_or(|(settings, _)| {
            (settings.allows(finding) || is_overruled(settings)) && self.extras.allow(finding, settings)
        })
    }

    /// Switches on the codes that any project wants. A code that the language lacks has had its warning.
    pub fn enable_codes(&self, checker: &mut Checker) {
        self.extras.codes.iter().for_each(|code| _ = checker.enable(code));
    }

    pub fn apply(&self, findings: &mut Vec<Finding>) {
        findings.retain(|finding| self.allows(finding));
        for finding in findings {
            self.settings.get(finding.location.file()).map_or(self.asked, |(_, wording)| *wording).translate(finding);
        }
    }
}

/// Whether the code is off until it is enabled.
pub fn is_optional(code: &str, language: &Language) -> bool {
    language.explain(code, "en").is_ok_and(|it| it.is_optional)
}
