//! A capital inside a sentence, on a word that has none in this language: `We live here in Winter`.

use super::{Match, WordRule, Words, is_in_list, is_lower_case};
use crate::check::candidate::Kind;
use crate::check::context::Context;
use crate::input::MASKED_WORD;
use crate::lexicon::with_small_initial;

pub const RULE: WordRule = WordRule {
    kind: Kind { code: "needless-capital", message: "this word has no capital inside a sentence" },
    pattern,
};

fn pattern(words: &Words<'_>, at: usize, _: &mut Context<'_>) -> Option<Match> {
    let is_error = at > 0 && (is_lower_case_word(words, at) || is_function_word_among_others(words, at));
    is_error.then(|| Match { vertices: at..at + 1, suggestion: with_small_initial(words.all[at]) })
}

/// One of the language's `lower_case_words`. Beside another capital, or before a noun, it may be part of a name.
fn is_lower_case_word(Words { all, lexicon, settings }: &Words<'_>, at: usize) -> bool {
    let (word, before, after) = (all[at], all[at - 1], all.get(at + 1).copied().unwrap_or("."));
    if !word.starts_with(char::is_uppercase) || after.starts_with(char::is_uppercase) {
        return false;
    }
    let is_inside_sentence = is_lower_case(before)
        || before == MASKED_WORD
        || before.chars().all(|c| c.is_ascii_digit())
        || (at == 1 && lexicon.look_up(&before.to_lowercase()).is_closed);
    if !is_inside_sentence {
        return false;
    }
    let small = with_small_initial(word);
    let is_listed = |lemma: &str| is_in_list(lemma, &settings.lower_case_words);
    let entry = lexicon.analyse_listed(&small);
    let next = lexicon.analyse(after, false);
    let may_begin_name = is_lower_case(after) && !next.is_closed && lexicon.can_end_compound(&next);
    let may_be_name = lexicon.dictionary_lists(word) && !before.starts_with(|c: char| c.is_ascii_digit());
    (is_listed(&small) || entry.analyses.iter().any(|it| is_listed(&it.lemma))) && !may_begin_name && !may_be_name
}

/// A function word starts no name if it follows a comma or a function word, and another function word follows it.
fn is_function_word_among_others(Words { all, lexicon, .. }: &Words<'_>, at: usize) -> bool {
    let is_function_word = |word: &str| is_lower_case(word) && lexicon.look_up(word).is_closed;
    let (word, small) = (all[at], with_small_initial(all[at]));
    word != small
        && word.chars().nth(1).is_some()
        && is_function_word(&small)
        && !lexicon.dictionary_lists(word)
        && (all[at - 1] == "," || is_function_word(&with_small_initial(all[at - 1])))
        && all.get(at + 1).is_some_and(|next| is_function_word(next))
}

#[cfg(test)]
mod tests {
    use crate::check::testing::findings;

    #[test]
    fn a_listed_word_is_found_unless_it_may_begin_a_name() {
        assert_eq!(findings("We live in the house in Winter."), ["needless-capital: Winter -> winter"]);
        assert_eq!(findings("We live in Winter Street."), [""; 0]);
        assert_eq!(findings("We live in the Winter house."), [""; 0]);
    }

    #[test]
    fn a_function_word_is_found_only_among_others() {
        assert_eq!(findings("We live, In the house."), ["needless-capital: In -> in"]);
        assert_eq!(findings("We live in The house."), [""; 0]);
    }
}
