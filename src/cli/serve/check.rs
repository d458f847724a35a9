//! The answers of `/v2/languages` and `/v2/check`.

use std::ops::Range;
use std::time::{Duration, Instant};

use serde_json::{Value, json};
use ucp::{Caution, Checker, Diagnostic, Error, Finding, Input, Language, Limits, Location, Markup, ProjectSettings};

use super::annotation::Text;
use super::detection;
use super::form::Form;
use super::http::{Connection, Response};
use super::slots::Slots;
use crate::cli::projects::is_optional;
use crate::cli::utf16::Lines;

/// In UTF-16 units, on each side of a match.
const CONTEXT: usize = 40;
/// One sentence may take a hundred megabytes, so no more than this are parsed at once, however many cores there are.
const MOST_PARSES: usize = 4;
/// A sentence that takes so long may have left its checker with much memory.
const HEAVY_SENTENCE: Duration = Duration::from_millis(30);

pub struct Service {
    language: Language,
    limits: Limits,
    caution: Caution,
    settings: ProjectSettings,
    messages: String,
    parses: Slots,
    /// With its region, such as `sv-SE`.
    long_code: String,
}

/// LanguageTool's issue type and category for a finding, and the key of the category's name.
fn class_of(finding: &Finding, language: &Language) -> (&'static str, &'static str, &'static str) {
    match finding.code.as_str() {
        "spelling" | "unknown-word" => ("misspelling", "TYPOS", "spelling"),
        "sentence-case" | "name-case" | "needless-capital" => ("typographical", "CASING", "capitals"),
        "doubled-word" => ("duplication", "GRAMMAR", "grammar"),
        code if is_optional(code, language) => ("style", "STYLE", "style"),
        _ if finding.rule_file().is_some() => ("typographical", "TYPOGRAPHY", "typography"),
        _ => ("grammar", "GRAMMAR", "grammar"),
    }
}

/// Clients know spelling by the names of LanguageTool's rules for it.
fn list<'a>(form: &'a Form, name: &str) -> Vec<&'a str> {
    let names = form.get(name).into_iter().flat_map(|it| it.split(',')).map(str::trim).filter(|it| !it.is_empty());
    let is_spelling = |name: &str| name.starts_with("HUNSPELL_") || name.starts_with("MORFOLOGIK_RULE");
    names.map(|name| if is_spelling(name) { "spelling" } else { name }).collect()
}

fn primary(tag: &str) -> &str {
    tag.split(['-', '_']).next().unwrap_or_default()
}

impl Service {
    pub fn new(
        language: Language,
        limits: Limits,
        caution: Caution,
        settings: ProjectSettings,
        messages: String,
    ) -> Result<Service, Error> {
        language.wording(&messages)?;
        let no_code = || {
            Diagnostic::error("the language has no tag for clients to ask for").hint("give its language file a `code`")
        };
        let code = language.code().ok_or_else(no_code)?;
        let long_code = language.region().map_or(code.to_owned(), |region| format!("{code}-{region}"));
        // A language that cannot read text should fail now, and not at each request.
        Checker::new(&language).check_text("", Markup::Plain)?;
        let parses = Slots::new(std::thread::available_parallelism().map_or(1, usize::from).clamp(2, MOST_PARSES));
        Ok(Service { language, limits, caution, settings, messages, parses, long_code })
    }

    /// The page, with what it needs to know of the server.
    pub fn filled_in(&self, page: &str) -> String {
        let tag = self.long_code.replace(|it: char| !it.is_ascii_alphanumeric() && it != '-', "");
        page.replace("{{messages}}", if self.messages.starts_with("sv") { "sv" } else { "en" })
            .replace("{{language}}", &tag)
            .replace("{{spelling}}", if self.language.lexicon().checks_spelling() { "on" } else { "off" })
    }

    fn name(&self) -> &str {
        self.language.name().unwrap_or(&self.long_code)
    }

    /// Some clients look for the tag with its region, and some for the bare one.
    pub fn languages(&self) -> Value {
        let mut tags = vec![self.long_code.as_str(), primary(&self.long_code)];
        tags.dedup();
        tags.into_iter().map(|tag| json!({"name": self.name(), "code": primary(tag), "longCode": tag})).collect()
    }

    pub fn check(&self, form: &Form, deadline: Instant, connection: &mut Connection) -> Result<Value, Response> {
        let tag = form.get("language").ok_or_else(|| Response::text(400, "the field `language` is missing"))?;
        if tag != "auto" && !primary(tag).eq_ignore_ascii_case(primary(&self.long_code)) {
            return Err(Response::text(
                400,
                &format!("this server checks only the language `{}`, or `auto`", self.long_code),
            ));
        }
        let text = Text::of(form)?;
        let messages =
            form.get("motherTongue").filter(|tag| self.language.wording(tag).is_ok()).unwrap_or(&self.messages);
        let wording = self.language.wording(messages).unwrap_or_default();
        let other = (tag == "auto").then(|| detection::other_language(&text.prose, &self.language)).flatten();
        // Some clients ask once for the rules of whole texts, and once for the others. All of ours are of sentences.
        let is_checked = other.is_none() && form.get("mode").is_none_or(|mode| mode != "textLevelOnly");
        let prose = if is_checked { &text.prose } else { "" };
        let (mut findings, mut troubles) = self.findings(prose, form, deadline, connection)?;
        findings.retain(|it| self.settings.allows(it) && is_wanted(form, &it.code, class_of(it, &self.language).1));
        findings.iter_mut().for_each(|finding| wording.translate(finding));
        let lines = Lines::of(&text.prose);
        let units_of = |location: &Location| text.units(lines.bytes_of(location));
        let matches = findings.iter().map(|it| match_of(it, &text, units_of, &self.language, messages));
        let (name, code, confidence) =
            other.as_ref().map_or((self.name(), &*self.long_code, 1.0), |it| (it.name, it.code, it.confidence));
        let language = json!({"name": name, "code": code, "detectedLanguage": {"name": name, "code": code, "confidence": confidence}});
        troubles.extend(
            other
                .iter()
                .map(|_| Diagnostic::error(format!("the text is {name}, and this server checks only {}", self.name()))),
        );
        let mut warnings = json!({"incompleteResults": !troubles.is_empty()});
        if let Some(first) = troubles.first() {
            warnings["incompleteResultsReason"] = first.message().into();
        }
        let software = json!({"name": "ucp", "version": env!("CARGO_PKG_VERSION"), "buildDate": env!("UCP_BUILD_DATE"), "apiVersion": 1, "premium": false, "status": ""});
        Ok(
            json!({"software": software, "warnings": warnings, "language": language, "matches": Value::from_iter(matches)}),
        )
    }

    fn checker_for(&self, form: &Form) -> Checker {
        let is_picky = form.get("level").is_some_and(|level| level == "picky");
        let parser = self.language.parser().with_limits(self.limits);
        let caution = if is_picky { Caution::Eager } else { self.caution };
        let mut checker = Checker::new(&self.language).with_parser(parser).with_caution(caution);
        let wants_style = is_picky || list(form, "enabledCategories").contains(&"STYLE");
        // Clients also send the names of LanguageTool's own rules.
        let (enabled, disabled) = (list(form, "enabledRules"), list(form, "disabledRules"));
        for code in self.language.error_codes() {
            if wants_style || enabled.contains(&code.as_str()) || self.settings.enable.contains(&code) {
                checker.enable(&code).ok();
            }
        }
        for code in std::collections::HashSet::<&str>::from_iter(disabled) {
            checker.disable(code).ok();
        }
        checker
    }

    /// Also returns what kept any sentence from being checked to its end.
    fn findings(
        &self,
        text: &str,
        form: &Form,
        deadline: Instant,
        connection: &mut Connection,
    ) -> Result<(Vec<Finding>, Vec<Diagnostic>), Response> {
        let new_checker = || self.checker_for(form);
        let mut checker = new_checker();
        let (reader, unreadable) =
            (self.language.reader().with_markup(Markup::Plain), |it: Error| Response::text(400, it.message()));
        let (mut findings, mut troubles) = (Vec::new(), Vec::new());
        for unit in reader.read(Input::from_text("the text", text)).map_err(unreadable)? {
            let too_late = || Response::text(503, "the check took longer than `--max-time`; send the text in parts");
            let _turn = self.parses.take_by(deadline).filter(|_| Instant::now() <= deadline).ok_or_else(too_late)?;
            if connection.is_abandoned() {
                return Err(Response::text(400, "the client has left"));
            }
            let began = Instant::now();
            let mut checked = checker.check_unit(unit.map_err(unreadable)?);
            if began.elapsed() > HEAVY_SENTENCE {
                checker = new_checker();
            }
            findings.append(&mut checked.findings);
            troubles.append(&mut checked.diagnostics);
        }
        Ok((findings, troubles))
    }
}

fn is_wanted(form: &Form, code: &str, category: &str) -> bool {
    let is_enabled = list(form, "enabledRules").contains(&code) || list(form, "enabledCategories").contains(&category);
    let wants_only_enabled = form.get("enabledOnly").is_some_and(|it| it.eq_ignore_ascii_case("true") || it == "yes");
    is_enabled || !(wants_only_enabled || list(form, "disabledCategories").contains(&category))
}

fn match_of(
    finding: &Finding,
    text: &Text,
    units_of: impl Fn(&Location) -> Range<usize>,
    language: &Language,
    messages: &str,
) -> Value {
    let wording = language.wording(messages).unwrap_or_default();
    let units = units_of(&finding.location);
    let edit = |(place, new): (Location, String)| json!({"offset": units_of(&place).start, "length": units_of(&place).len(), "text": new});
    let edits =
        |suggestion: &String| finding.edits(suggestion).map(|edits| Value::from_iter(edits.into_iter().map(edit)));
    let (issue_type, category, label) = class_of(finding, language);
    let is_second_half = |at: usize| text.whole.get(at).is_some_and(|unit| (0xdc00..0xe000).contains(unit));
    let whole_character = |at: usize| at - usize::from(is_second_half(at));
    let shown = whole_character(units.start.saturating_sub(CONTEXT))
        ..whole_character(text.whole.len().min(units.end + CONTEXT));
    let context = String::from_utf16_lossy(&text.whole[shown.clone()]).replace(['\n', '\r', '\t'], " ");
    let explanation = language.explain(&finding.code, messages).ok().and_then(|it| {
        let [wrong, right] = it.example?;
        Some(json!({"text": it.text, "wrong": wrong, "right": right}))
    });
    json!({
        "message": finding.message,
        "explanation": explanation,
        "shortMessage": wording.label(label),
        "replacements": Value::from_iter(finding.suggestions.iter().map(|it| json!({"value": it}))),
        "edits": Value::from_iter(finding.suggestions.iter().map(edits)),
        "offset": units.start,
        "length": units.len(),
        "context": {"text": context, "offset": units.start - shown.start, "length": units.len()},
        "sentence": finding.sentence,
        "type": {"typeName": if category == "TYPOS" { "UnknownWord" } else { "Other" }},
        "rule": {
            "id": finding.code,
            "description": finding.message,
            "issueType": issue_type,
            "category": {"id": category, "name": wording.label(label)},
        },
        "ignoreForIncompleteSentence": false,
        "contextForSureMatch": 0,
    })
}
