//! Pairs the words of two trees over one text, as the CoNLL 2018 shared task's scorer does.

use std::ops::Range;

use super::DependencyTree;

/// No real multiword token comes near it.
const LARGEST_TABLE: usize = 1 << 20;

/// A word, with the place of its token among the characters that are not white space.
struct Placed {
    span: Range<usize>,
    is_in_multiword_token: bool,
    /// In small letters.
    form: String,
}

impl DependencyTree {
    /// For each of its words, the position of the same word in `gold`, if that has it.
    pub(crate) fn aligned_with(&self, gold: &DependencyTree) -> Vec<Option<usize>> {
        let (own, gold) = (self.placed_words(), gold.placed_words());
        let (mut partners, mut at_own, mut at_gold) = (vec![None; own.len()], 0, 0);
        while let (Some(word), Some(gold_word)) = (own.get(at_own), gold.get(at_gold)) {
            if word.is_in_multiword_token || gold_word.is_in_multiword_token {
                let (own_part, gold_part) = around_multiword_token(&own, &gold, at_own, at_gold);
                for (in_own, in_gold) in common_forms(&own[own_part.clone()], &gold[gold_part.clone()]) {
                    partners[own_part.start + in_own] = Some(gold_part.start + in_gold);
                }
                (at_own, at_gold) = (own_part.end, gold_part.end);
            } else if word.span == gold_word.span {
                partners[at_own] = Some(at_gold);
                (at_own, at_gold) = (at_own + 1, at_gold + 1);
            } else if word.span.start < gold_word.span.start {
                at_own += 1;
            } else {
                at_gold += 1;
            }
        }
        partners
    }

    fn placed_words(&self) -> Vec<Placed> {
        let length = |text: &str| text.chars().filter(|it| !it.is_whitespace()).count();
        let (mut placed, mut end) = (Vec::new(), 0);
        for token in self.tokens() {
            let start = end + length(token.gap);
            // With a length, a token is sure to be passed.
            end = start + length(token.form).max(1);
            let is_in_multiword_token = token.positions.len() > 1;
            let place = |form: String| Placed { span: start..end, is_in_multiword_token, form };
            placed.extend(self.words[token.positions].iter().map(|word| place(word.form.to_lowercase())));
        }
        placed
    }
}

/// The words of both sides up to the end of a multiword token, and of any others that overlap it.
fn around_multiword_token(
    own: &[Placed],
    gold: &[Placed],
    at_own: usize,
    at_gold: usize,
) -> (Range<usize>, Range<usize>) {
    let token = if gold[at_gold].is_in_multiword_token { &gold[at_gold].span } else { &own[at_own].span };
    let start = |words: &[Placed], at: usize| {
        at + usize::from(!words[at].is_in_multiword_token && words[at].span.start < token.start)
    };
    let (own_start, gold_start) = (start(own, at_own), start(gold, at_gold));
    let (mut own_end, mut gold_end, mut end) = (own_start, gold_start, token.end);
    loop {
        let is_inside =
            |word: &Placed| if word.is_in_multiword_token { word.span.start < end } else { word.span.end <= end };
        let (next_own, next_gold) = (own.get(own_end), gold.get(gold_end));
        if !next_own.into_iter().chain(next_gold).any(is_inside) {
            return (own_start..own_end, gold_start..gold_end);
        }
        let is_gold_first = next_gold.is_some_and(|gold| next_own.is_none_or(|own| gold.span.start <= own.span.start));
        let (taken, count) = if is_gold_first { (next_gold, &mut gold_end) } else { (next_own, &mut own_end) };
        *count += 1;
        end = taken.filter(|word| word.is_in_multiword_token).map_or(end, |word| end.max(word.span.end));
    }
}

/// The places of a longest common subsequence of the forms.
fn common_forms(own: &[Placed], gold: &[Placed]) -> Vec<(usize, usize)> {
    let alike = own.iter().zip(gold).take_while(|(own, gold)| own.form == gold.form).count();
    let mut pairs: Vec<_> = (0..alike).map(|place| (place, place)).collect();
    let (own, gold) = (&own[alike..], &gold[alike..]);
    if (own.len() + 1).saturating_mul(gold.len() + 1) > LARGEST_TABLE {
        return pairs;
    }
    // How many forms are common to what is left of both sides.
    let mut common = vec![vec![0_u32; gold.len() + 1]; own.len() + 1];
    for (o, g) in (0..own.len()).rev().flat_map(|o| (0..gold.len()).rev().map(move |g| (o, g))) {
        common[o][g] =
            if own[o].form == gold[g].form { common[o + 1][g + 1] + 1 } else { common[o + 1][g].max(common[o][g + 1]) };
    }
    let (mut o, mut g) = (0, 0);
    while o < own.len() && g < gold.len() {
        if own[o].form == gold[g].form {
            pairs.push((alike + o, alike + g));
            (o, g) = (o + 1, g + 1);
        } else if common[o][g + 1] == common[o][g] {
            g += 1;
        } else {
            o += 1;
        }
    }
    pairs
}
