//! Gives the words of an error the features that its triplet wants.

use std::cmp::Reverse;
use std::ops::Range;

use crate::engine::{Chart, Edge};
use crate::fs::{Content, Value};
use crate::grammar::CodeLine;
use crate::input::{Reading, ReadingKind, without_clitic_mark};
use crate::language::Language;
use crate::lexicon::{Inflection, with_capital_of};
use crate::report::Part;
use crate::sorting::Sorting;
use crate::symbol::Symbol;

const MOST_SUGGESTIONS: usize = 3;

type Features = [(Symbol, Symbol)];

pub struct Inflector<'p> {
    pub chart: Chart<'p>,
    language: &'p Language,
    /// The words as the cheapest analysis reads them. Only a weighted grammar has one.
    words: Vec<Part<'p>>,
    /// The words and phrases that have one of the language's `uninflected_roles`.
    uninflected: Vec<Range<u32>>,
}

impl<'p> Inflector<'p> {
    pub fn new(chart: Chart<'p>, language: &'p Language) -> Inflector<'p> {
        let edges = if chart.grammar.is_weighted { chart.cheapest_report() } else { Vec::new() };
        let parts = edges.into_iter().flat_map(Edge::cheapest_derivation).filter(|it| !it.edge.is_active());
        let (mut words, roles) = (Vec::from_iter(parts), &language.check_settings().uninflected_roles);
        let has_role = |part: &&Part<'_>| part.role_name().is_some_and(|role| roles.iter().any(|it| *it == role));
        let uninflected = words.iter().filter(has_role).map(|part| part.edge.vertices()).collect();
        words.retain(|it| it.link().is_none());
        Inflector { chart, language, words, uninflected }
    }

    pub fn inflect_all(&self, want: Value<'_>, vertices: Range<u32>) -> Vec<String> {
        let atom = |(attribute, value): (Symbol, Value<'_>)| {
            if let Content::Atom(atom) = value.content { Some((attribute, atom)) } else { None }
        };
        self.inflect_words(&want.arcs().filter_map(atom).collect::<Vec<_>>(), vertices)
    }

    pub fn inflect_words(&self, want: &Features, vertices: Range<u32>) -> Vec<String> {
        let sentence = self.chart.sentence;
        let mut texts = vec![String::new()];
        let (mut vertex, mut copied) = (vertices.start, sentence.bytes(vertices.clone()).start);
        while vertex < vertices.end.min(sentence.positions) {
            let starts_here = |word: &&Part<'_>| word.edge.vertices().start == vertex;
            let chosen = self.words.iter().find(starts_here).filter(|word| word.edge.vertices().end <= vertices.end);
            let own = chosen.map_or(vertex..vertex + 1, |word| word.edge.vertices());
            let bytes = sentence.bytes(own.clone());
            // Two words of one token overlap in the text, and are written apart.
            let gap = sentence.text.get(copied..bytes.start).unwrap_or(" ");
            let forms = self.inflect(want, own.clone(), &vertices, chosen);
            texts = texts
                .iter()
                .flat_map(|text| forms.iter().map(move |form| format!("{text}{}{form}", gap_between(text, gap, form))))
                .take(MOST_SUGGESTIONS)
                .collect();
            (vertex, copied) = (own.end, bytes.end);
        }
        texts
    }

    /// The forms of a word that have the wanted features, and otherwise its own.
    fn inflect(
        &self,
        want: &Features,
        vertices: Range<u32>,
        phrase: &Range<u32>,
        chosen: Option<&Part<'_>>,
    ) -> Vec<String> {
        let sentence = self.chart.sentence;
        let word = if vertices.len() == 1 { sentence.form(vertices.start) } else { sentence.excerpt(vertices.clone()) };
        let is_concerned =
            |line: &CodeLine| want.iter().any(|(wanted, _)| line.features.iter().any(|(own, _)| own == wanted));
        let readings = sentence.readings.iter().filter(|reading| reading.vertices == vertices);
        let readings: Vec<_> = readings
            .flat_map(|reading| self.lines(sentence.name(reading.code)).map(move |line| (reading, line)))
            .filter(|(reading, line)| is_concerned(line) && chosen.is_none_or(|it| self.is_read_as(it, reading, line)))
            .collect();
        // In a phrase, a word that has no forms is no part of the error.
        let is_in_phrase = vertices != *phrase && chosen.is_some();
        let is_right = |line: &CodeLine| has_all(line, want) && (is_in_phrase || has_any_attribute(line, want));
        let lies_in = |inner: &Range<u32>, outer: &Range<u32>| outer.start <= inner.start && inner.end <= outer.end;
        let is_uninflected = self.uninflected.iter().any(|it| lies_in(&vertices, it) && lies_in(it, phrase));
        let fixed = sentence.up_to_last_name(vertices);
        if readings.is_empty() || is_uninflected || fixed == word || readings.iter().any(|(_, line)| is_right(line)) {
            return vec![word.to_owned()];
        }
        let mut forms: Vec<String> = Vec::new();
        for (reading, old) in readings {
            for candidate in self.other_forms(reading, old, want) {
                let Some(form) = written_like(word, fixed, &candidate.form) else { continue };
                if !forms.contains(&form) {
                    forms.push(form);
                }
            }
        }
        forms
    }

    /// The standard forms come first, and of those the ones that are most like the sentence's other words.
    fn other_forms(&self, reading: &Reading, old: &CodeLine, want: &Features) -> Vec<Inflection> {
        let kept = old.features.iter().filter_map(|&(attribute, atom)| Some((attribute, atom?)));
        let kept: Vec<_> = kept.filter(|(attribute, _)| !want.iter().any(|(wanted, _)| wanted == attribute)).collect();
        let fitting = |it: &Inflection| self.lines(&it.code).find(|line| has_all(line, want) && has_all(line, &kept));
        let lemma = self.chart.sentence.lemma(reading).filter(|_| reading.kind != ReadingKind::Guessed);
        let mut forms = lemma.map(|lemma| self.language.lexicon().inflections(lemma)).unwrap_or_default();
        // Whether `l'` or `-il` can stand there depends on the next word, or on the one before.
        let is_clitic = |form: &str| self.language.has_clitics() && without_clitic_mark(form).is_some();
        forms.retain(|it| fitting(it).is_some() && !is_clitic(&it.form));
        // A present participle fits any wish, since it has no forms, but it is another word than `tänkta`.
        if has_any_attribute(old, want) {
            forms.retain(|it| fitting(it).is_some_and(|line| has_any_attribute(line, want)));
        }
        // A form whose code has more readings is the less marked one.
        let most_lines = forms.iter().map(|it| self.lines(&it.code).count()).max();
        forms.retain(|it| Some(self.lines(&it.code).count()) == most_lines);
        let is_informal = |it: &Inflection| {
            self.language.check_settings().informal_forms.split_whitespace().any(|form| form == it.form)
        };
        // Nothing asks for the genitive of `bils`, so beside `bil` it is no suggestion.
        let standard: Vec<&CodeLine> = forms.iter().filter(|it| !is_informal(it)).filter_map(fitting).collect();
        forms.retain(|it| fitting(it).is_some_and(|line| !standard.iter().any(|plain| adds_to(line, plain, want))));
        forms.order_by_cached_key(|it| {
            let line = fitting(it).expect("the others are gone");
            let open = line.features.iter().filter(|(attribute, _)| value(old, *attribute).is_none());
            let likeness: usize = open.filter_map(|&(name, atom)| Some(self.count_words_with(name, atom?))).sum();
            (is_informal(it), Reverse(likeness), line.span.range().start)
        });
        forms
    }

    fn count_words_with(&self, attribute: Symbol, atom: Symbol) -> usize {
        self.words.iter().filter(|word| edge_has(word.edge, attribute, atom)).count()
    }

    fn is_read_as(&self, word: &Part<'_>, reading: &Reading, line: &CodeLine) -> bool {
        let lemma = word.edge.features().get("lem").and_then(|lemma| lemma.atom());
        lemma.as_deref() == self.chart.sentence.lemma(reading)
            && line
                .features
                .iter()
                .all(|&(attribute, atom)| atom.is_none_or(|atom| edge_has(word.edge, attribute, atom)))
    }

    fn lines(&self, code: &str) -> impl Iterator<Item = &'p CodeLine> + use<'p> {
        self.chart.grammar.code(code).into_iter().flat_map(|code| &code.lines)
    }
}

/// A full form in place of `l'` needs a space after it.
fn gap_between<'a>(before: &str, gap: &'a str, after: &str) -> &'a str {
    let touch = before.ends_with(char::is_alphabetic) && after.starts_with(char::is_alphabetic);
    if gap.is_empty() && touch { " " } else { gap }
}

/// `fixed` is the start of `word` that has code or maths, as in `` `getX`-familjer ``. `None` if `form` changes it.
fn written_like(word: &str, fixed: &str, form: &str) -> Option<String> {
    if fixed.is_empty() {
        return Some(with_capital_of(word, form));
    }
    let (start, ending) = form.split_at_checked(fixed.len())?;
    (start.to_lowercase() == fixed.to_lowercase()).then(|| [fixed, ending].concat())
}

fn edge_has(edge: Edge<'_>, attribute: Symbol, atom: Symbol) -> bool {
    edge.features().arcs().any(|(own, value)| own == attribute && value.content == Content::Atom(atom))
}

fn value(line: &CodeLine, attribute: Symbol) -> Option<Symbol> {
    line.features.iter().find(|(own, _)| *own == attribute).and_then(|&(_, atom)| atom)
}

fn has_any_attribute(line: &CodeLine, want: &Features) -> bool {
    want.iter().any(|&(name, _)| value(line, name).is_some())
}

/// An attribute that the line leaves open fits any atom.
fn has_all(line: &CodeLine, features: &Features) -> bool {
    features.iter().all(|&(attribute, atom)| value(line, attribute).is_none_or(|own| own == atom))
}

/// Whether `line` has all the atoms of `plain`, and more that are not wanted.
fn adds_to(line: &CodeLine, plain: &CodeLine, want: &Features) -> bool {
    let has_atoms_of = |one: &CodeLine, other: &CodeLine| {
        let mut unasked = other.features.iter().filter(|(attribute, _)| want.iter().all(|it| it.0 != *attribute));
        unasked.all(|&(attribute, atom)| atom.is_none() || value(one, attribute) == atom)
    };
    has_atoms_of(line, plain) && !has_atoms_of(plain, line)
}
