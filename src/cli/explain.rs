//! `ucp explain`.

use ucp::{Encoding, Error, Language, ProjectSettings};

use super::Status;
use super::options::LanguageFlags;
use super::reading::WordFlags;
use super::terminal::print;

const WIDTH: usize = 80;

/// Tell what an error code means, with a wrong and a right example
#[derive(clap::Args)]
#[command(after_help = "Example:\n  ucp explain np-gender\n  ucp explain --messages sv de-dem")]
pub struct Arguments {
    /// The code; without one, all codes are listed
    code: Option<String>,
    /// The language of the explanation, such as `sv` [default: as the project's settings say, or `en`]
    #[arg(long, value_name = "TAG")]
    messages: Option<String>,
    #[command(flatten)]
    language: LanguageFlags,
}

impl Arguments {
    pub(super) fn run(self, encoding: Encoding) -> Result<Status, Error> {
        let settings = ProjectSettings::above(".")?;
        let flags = self.language.or_file(|| Ok(settings.language.clone()))?.with_rules(&settings.rules);
        let language = flags.load(&WordFlags { no_installed_lexicon: true, ..WordFlags::default() }, encoding)?;
        let messages = self.messages.or(settings.messages).unwrap_or("en".to_owned());
        let text = match &self.code {
            Some(code) => one_code(&language, code, &messages)?,
            None => all_codes(&language, &messages)?,
        };
        print(text).map(|()| Status::Done)
    }
}

fn one_code(language: &Language, code: &str, messages: &str) -> Result<String, Error> {
    let explanation = language.explain(code, messages)?;
    let mut text: String = explanation.to_string().lines().map(wrapped).collect();
    if explanation.is_optional {
        text.push_str(&format!("\n`ucp check --enable {code}`\n"));
    }
    Ok(text)
}

fn all_codes(language: &Language, messages: &str) -> Result<String, Error> {
    let (codes, mut text) = (language.error_codes(), String::new());
    let width = codes.iter().map(|code| code.chars().count()).max().unwrap_or(0);
    for code in codes {
        let explanation = language.explain(&code, messages)?;
        let flag = if explanation.is_optional { " (`--enable`)" } else { "" };
        text.push_str(&format!("{code:width$}  {}{flag}\n", explanation.message));
    }
    Ok(text)
}

fn wrapped(line: &str) -> String {
    let mut lines = vec![String::new()];
    for word in line.split(' ') {
        match lines.last_mut().filter(|last| last.chars().count() + word.chars().count() < WIDTH) {
            Some(last) => last.extend([if last.is_empty() { "" } else { " " }, word]),
            None => lines.push(word.to_owned()),
        }
    }
    lines.join("\n") + "\n"
}
