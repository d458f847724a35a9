//! A sentence that starts with a small letter: `we live in the house.`

use super::{Match, WordRule, Words, doubled_word, is_lower_case};
use crate::check::candidate::Kind;
use crate::check::context::Context;
use crate::input::{MASKED_WORD, PlacedProse};
use crate::lexicon::{Lexicon, with_capital};

pub const RULE: WordRule =
    WordRule { kind: Kind { code: "sentence-case", message: "a sentence starts with a capital" }, pattern };

/// In words. Shorter stretches are often items of a list.
const SHORTEST_SENTENCE: usize = 4;

/// Only a whole sentence counts, so it matches at the final stop.
fn pattern(words: &Words<'_>, at: usize, context: &mut Context<'_>) -> Option<Match> {
    let Words { all, lexicon, .. } = words;
    let text_before = || context.chart.sentence.placed().and_then(PlacedProse::text_before);
    let is_error = at + 1 == all.len()
        && matches!(all[at], "." | "!" | "?")
        && at >= SHORTEST_SENTENCE
        && is_lower_case(all[0])
        && lexicon.has_form(all[0])
        && (all[1].starts_with(char::is_alphanumeric) || all[1] == MASKED_WORD)
        && text_before().is_some_and(|before| is_empty_or_ends_in_full_stop(before, lexicon))
        // The first word gets one alarm, and not two.
        && doubled_word::pattern(words, 1, context).is_none();
    is_error.then(|| Match { vertices: 0..1, suggestion: with_capital(all[0]) })
}

/// After a quote, a list's mark or an abbreviation, a small letter is right.
fn is_empty_or_ends_in_full_stop(line: &str, lexicon: &Lexicon) -> bool {
    line.split_whitespace().next_back().is_none_or(|word| {
        word.strip_suffix('.').is_some_and(|word| word.chars().nth(1).is_some() && lexicon.is_known(word))
    })
}

#[cfg(test)]
mod tests {
    use crate::check::testing::findings;

    #[test]
    fn a_whole_sentence_is_found() {
        assert_eq!(findings("we live in the house."), ["sentence-case: we -> We"]);
        assert_eq!(findings("We had the house. we live in the house!"), ["sentence-case: we -> We"]);
    }

    #[test]
    fn a_short_stretch_and_one_without_a_stop_pass() {
        for text in ["in the house.", "we live in the house"] {
            assert_eq!(findings(text), [""; 0], "{text}");
        }
    }

    #[test]
    fn a_doubled_first_word_gets_only_that_alarm() {
        assert_eq!(findings("we we live in the house."), ["doubled-word: we we -> we"]);
    }
}
