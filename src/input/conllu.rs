//! CoNLL-U, the format of Universal Dependencies.

use super::Sentence;
use super::lexicon::{Analysis, Lexicon};
use super::tagged::TaggedWord;
use super::tags::TagMap;
use crate::source::{Error, Source, plural};

const COLUMNS: usize = 10;

pub fn looks_like(start: &str) -> bool {
    let first_word = start.lines().find(|line| !line.starts_with('#') && !line.trim().is_empty());
    first_word.map_or(start.contains("# sent_id") || start.contains("# text ="), |line| {
        (line.starts_with('1') || line.starts_with("0.1")) && line.split('\t').count() >= COLUMNS
    })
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
            let analyses = tags.word_codes(&own_tags).map(|code| Analysis { lemma: lemma.to_owned(), code }).collect();
            words.push(TaggedWord { form: form.to_owned(), text: token.1.clone(), origin, analyses });
        }
    }
    text.truncate(token.1.end);
    Ok(Sentence::from_tagged(source, text, &words, lexicon))
}
