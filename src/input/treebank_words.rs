//! The words of a treebank as a lexicon lists them: each form with its lemma and its tags.

use std::collections::BTreeMap;

use super::conllu::{Row, rows};
use crate::lexicon::lower_case;
use crate::source::{Diagnostic, Error, Input, Lines, Source};

/// A word with this feature is misspelt, and belongs in no lexicon.
const MISSPELT: &str = "Typo=Yes";

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct TaggedForm {
    pub form: String,
    pub lemma: String,
    /// Its word class and then its features, with spaces between them.
    pub tags: String,
}

/// A word in its sentence.
pub struct Token {
    pub word: TaggedForm,
    /// The index of its head among the sentence's tokens, if that is a token of its own.
    pub head: Option<usize>,
    /// As the text has it, with the space after it.
    pub written: String,
}

#[derive(Default)]
pub struct TreebankWords {
    /// Each with the number of times that it occurs.
    pub readings: BTreeMap<TaggedForm, usize>,
    /// Of the sentences that were left out.
    pub faults: Vec<Diagnostic>,
}

impl TreebankWords {
    /// Counts the words, and shows `visit` each sentence. Fails if none can be read.
    pub fn read(&mut self, mut input: Input<'_>, visit: &mut dyn FnMut(&[Token])) -> Result<(), Error> {
        input.refuse_binary()?;
        let name = input.name().to_owned();
        let (mut faults, mut has_words) = (Vec::new(), false);
        for block in Lines::new(&name, input.into_text()).blocks_from(|_| true) {
            match block.and_then(|block| Ok(tokens(&block)?)) {
                Ok(tokens) => {
                    for token in tokens.iter().filter(|token| token.word.is_listable()) {
                        *self.readings.entry(token.word.clone()).or_default() += 1;
                        has_words = true;
                    }
                    visit(&tokens);
                }
                Err(error) => faults.extend(error.diagnostics().iter().cloned()),
            }
        }
        if !has_words {
            let error = Diagnostic::error(format!("{name} has no words with tags"));
            faults.truncate(1);
            faults.push(
                error.note("a treebank in CoNLL-U has a form in its second column, and a word class in its fourth"),
            );
            return Error::check(faults);
        }
        self.faults.append(&mut faults);
        Ok(())
    }
}

impl TaggedForm {
    /// A capital that only the sentence gave the form is taken off.
    fn of(row: &Row<'_>, is_first: bool) -> TaggedForm {
        let is_own_capital = match row.lemma {
            "_" => !is_first || row.upos == "PROPN",
            lemma => lemma.contains(char::is_uppercase),
        };
        let form = match () {
            _ if is_own_capital => row.form.into(),
            _ if row.lemma.contains('ı') => lower_case(&row.form.replace('I', "ı")).into_owned().into(),
            _ => lower_case(row.form),
        };
        let lemma = if row.lemma == "_" { &form } else { row.lemma }.to_owned();
        let features = row.features.split('|').filter(|feature| feature.contains('='));
        let tags = [row.upos]
            .into_iter()
            .chain(features)
            .map(|tag| tag.replace([' ', '#'], "_"))
            .collect::<Vec<_>>()
            .join(" ");
        TaggedForm { form: form.into_owned(), lemma, tags }
    }

    /// Some treebanks leave out the text or the tags, and write `_` for them.
    pub fn is_listable(&self) -> bool {
        let is_given = |cell: &str| !cell.is_empty() && cell != "_";
        is_given(&self.form) && is_given(self.word_class()) && !self.tags.split(' ').any(|tag| tag == MISSPELT)
    }

    pub fn word_class(&self) -> &str {
        self.tags.split(' ').next().unwrap_or_default()
    }

    /// Each is a name and its value.
    pub fn features(&self) -> impl Iterator<Item = (&str, &str)> {
        self.tags.split(' ').skip(1).filter_map(|feature| feature.split_once('='))
    }

    /// Text has French `du` as one word. It gets the class `ADP+DET`, and of each feature its last value.
    fn contraction(form: &str, parts: &[TaggedForm]) -> TaggedForm {
        let joined = |part: fn(&TaggedForm) -> &str| parts.iter().map(part).collect::<Vec<_>>().join("+");
        let features: BTreeMap<&str, &str> = parts.iter().flat_map(TaggedForm::features).collect();
        let tags = features
            .iter()
            .fold(joined(TaggedForm::word_class), |tags, (name, value)| format!("{tags} {name}={value}"));
        let lemma = joined(|part| &part.lemma);
        let form = if lemma.starts_with(char::is_uppercase) { form.into() } else { lower_case(form) };
        TaggedForm { form: form.into_owned(), lemma, tags }
    }
}

/// The words of a range are one token.
fn tokens(sentence: &Source) -> Result<Vec<Token>, Diagnostic> {
    let rows: Vec<Row<'_>> = rows(sentence).collect::<Result<_, _>>()?;
    let (mut tokens, mut rest) = (Vec::<Token>::new(), &rows[..]);
    // The index of the token that is exactly the word of each number.
    let mut token_of_word = BTreeMap::new();
    while let [row, after @ ..] = rest {
        let is_first = tokens.iter().all(|token| token.word.word_class() == "PUNCT");
        let parts =
            if row.is_range { after.iter().take_while(|it| !it.is_range && it.last <= row.last).count() } else { 0 };
        let word = if row.is_range {
            let parts: Vec<TaggedForm> = after[..parts].iter().map(|part| TaggedForm::of(part, is_first)).collect();
            TaggedForm::contraction(row.form, &parts)
        } else {
            token_of_word.insert(row.last, tokens.len());
            TaggedForm::of(row, is_first)
        };
        tokens.push(Token { word, head: row.head.parse().ok(), written: [row.form, row.space_after()].concat() });
        rest = &after[parts..];
    }
    for token in &mut tokens {
        token.head = token.head.and_then(|number| token_of_word.get(&number).copied());
    }
    Ok(tokens)
}
