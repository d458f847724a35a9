//! The settings of the projects that the inputs of `ucp check` lie in.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use ucp::{Diagnostic, Error, Finding, Language, ProjectSettings, Wording};

use super::files;
use super::terminal::tell;

fn settings_of(input: &Path) -> Result<ProjectSettings, Error> {
    ProjectSettings::above(if files::is_pipe(input) { Path::new(".") } else { input })
}

/// The language file that the projects name, if any does. One run has one language.
pub fn language_of(inputs: &[PathBuf]) -> Result<Option<PathBuf>, Error> {
    let Some((first, others)) = inputs.split_first() else { return Ok(None) };
    let language = settings_of(first)?.language;
    for other in others {
        if settings_of(other)?.language != language {
            let message =
                format!("{} and {} lie in projects with different languages", first.display(), other.display());
            return Err(Diagnostic::error(message).hint("check them one at a time, or pass `--language`").into());
        }
    }
    Ok(language)
}

/// What is to be reported of each file, and in what words.
pub struct Projects<'a> {
    /// By the name that findings give the file.
    settings: HashMap<String, (ProjectSettings, Wording<'a>)>,
    asked: Wording<'a>,
}

impl<'a> Projects<'a> {
    /// `messages` overrules the settings.
    pub fn of(inputs: &[PathBuf], language: &'a Language, messages: Option<&str>) -> Result<Projects<'a>, Error> {
        let mut projects = Projects { settings: HashMap::new(), asked: language.wording(messages.unwrap_or("en"))? };
        let mut seen = Vec::new();
        for input in inputs {
            let settings = settings_of(input)?;
            if !seen.contains(&settings.file) {
                tell(&settings.warnings(language));
                seen.push(settings.file.clone());
            }
            let wording = language.wording(messages.or(settings.messages.as_deref()).unwrap_or("en"))?;
            projects.settings.insert(files::name(input), (settings, wording));
        }
        Ok(projects)
    }

    pub fn apply(&self, findings: &mut Vec<Finding>) {
        findings.retain_mut(|finding| {
            let own = self.settings.get(finding.location.file());
            own.map_or(self.asked, |(_, wording)| *wording).translate(finding);
            own.is_none_or(|(settings, _)| settings.allows(finding))
        });
    }
}
