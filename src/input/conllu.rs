//! CoNLL-U, the format of Universal Dependencies.

use super::Sentence;
use super::format::Evidence;
use super::tagged::TaggedWord;
use crate::lexicon::{Analysis, Lexicon, TagMap};
use crate::source::{Error, Source, plural};

const COLUMNS: usize = 10;

/// The first line that is no comment is a word's, with all its columns.
pub fn evidence(start: &str) -> Evidence {
    let Some(line) = start.lines().find(|line| !line.starts_with('#') && !line.trim().is_empty()) else {
        let has_own_comment = start.lines().any(|line| line.starts_with("# sent_id =") || line.starts_with("# text ="));
        return if has_own_comment { Evidence::For } else { Evidence::TooLittle };
    };
    let id = line.split('\t').next().unwrap_or_default().trim();
    let is_first_id = id == "1" || id == "0.1" || id.strip_prefix("1-").is_some_and(|last| last.parse::<u8>().is_ok());
    // A table of ten columns may start with 1 too, but has no `_` and no word class in capitals.
    let has_own_cell = line.split('\t').any(|cell| cell.trim() == "_")
        || line.split('\t').nth(3).is_some_and(|cell| cell.bytes().all(|byte| byte.is_ascii_uppercase()));
    if is_first_id && has_own_cell && line.split('\t').count() >= COLUMNS { Evidence::For } else { Evidence::Against }
}

pub fn sentence(source: Source, tags: &TagMap, lexicon: &Lexicon) -> Result<Sentence, Error> {
    let (mut text, mut words) = (String::new(), Vec::new());
    // A line such as `3-4` gives the text of the words up to that number.
    let mut token = (0, 0..0);
    for (offset, line) in source.lines().filter(|(_, line)| !line.starts_with('#')) {
        let origin = offset..offset + line.len();
        let columns: Vec<&str> = line.trim_end().split('\t').map(str::trim).collect();
        let [id, form, lemma, category, _, features, _, _, _, other] = columns[..] else {
            let message =
                format!("expected {COLUMNS} columns with tabs between, found {}", plural(columns.len(), "column"));
            return Err(source.error(origin, message).into());
        };
        if id.contains('.') {
            continue;
        }
        let (first, last) = id.split_once('-').unwrap_or((id, id));
        let Some(last) = last.parse::<usize>().ok().filter(|_| first.parse() == Ok(words.len() + 1)) else {
            let error =
                source.error(offset..offset + id.len(), format!("expected word {}, found `{id}`", words.len() + 1));
            return Err(error.hint("a blank line ends each sentence").into());
        };
        if last > token.0 {
            token = (last, text.len()..text.len() + form.len());
            text.extend([form, if other.split('|').any(|it| it == "SpaceAfter=No") { "" } else { " " }]);
        }
        if !id.contains('-') {
            let own_tags: Vec<&str> = features.split('|').chain([category]).collect();
            let lemma = if lemma == "_" { form } else { lemma };
            let analyses =
                tags.word_codes(&own_tags).into_iter().map(|code| Analysis { lemma: lemma.to_owned(), code }).collect();
            let start = offset + form.as_ptr().addr() - line.as_ptr().addr();
            let origin = start..start + form.len();
            words.push(TaggedWord { form: form.to_owned(), text: token.1.clone(), origin, analyses, is_lemma: false });
        }
    }
    text.truncate(token.1.end);
    Ok(Sentence::from_tagged(source, text, &words, lexicon))
}
