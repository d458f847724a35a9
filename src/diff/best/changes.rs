//! How two best analyses of one sentence differ.

use std::collections::BTreeMap;
use std::fmt::{self, Write};
use std::ops::Range;

use anstyle::AnsiColor;
use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::{Value, json};

use super::subtrees::{SubtreeChange, changed_subtrees};
use crate::analysis::{AnalysisNode, SentenceAnalysis, WordReading};
use crate::diff::{DiffOptions, Style};
use crate::source::{plural, printable};

/// For people, a sentence gets no more subtrees, readings or costs than this of each.
const MOST_SUBTREES: usize = 3;
const MOST_READINGS: usize = 3;
const MOST_COSTS: usize = 8;
/// So many labels and words are kept of a long start or end that two subtrees share.
const SHARED_TOKENS: usize = 6;

/// The sides are the reference and the other, in that order.
#[derive(Default)]
pub struct AnalysisChanges {
    pub subtrees: Vec<SubtreeChange>,
    /// Of words that have kept their category.
    pub readings: Vec<ReadingChange>,
    pub costs: Option<CostChange>,
    /// The errors that only that side has.
    pub alarms: [Vec<Alarm>; 2],
    /// Of the alarms that both sides have. Only a checker has suggestions.
    pub suggestions: Vec<SuggestionChange>,
}

pub struct SuggestionChange {
    pub alarm: Alarm,
    pub suggestions: [Vec<String>; 2],
}

pub struct ReadingChange {
    vertices: Range<usize>,
    words: String,
    readings: [String; 2],
}

pub struct CostChange {
    totals: [u32; 2],
    /// What only that side pays: a name and an amount, and how often.
    paid: [Vec<(String, u32, usize)>; 2],
}

pub struct Alarm {
    pub code: String,
    pub vertices: Range<usize>,
    pub words: String,
}

impl AnalysisChanges {
    /// `None` if there are none.
    pub fn between(analyses: [&SentenceAnalysis; 2], options: &DiffOptions) -> Option<AnalysisChanges> {
        let subtrees = changed_subtrees(analyses);
        let changes = AnalysisChanges {
            readings: changed_readings(analyses, &options.ignore),
            costs: if options.ignore_costs { None } else { changed_costs(analyses) },
            alarms: [0, 1].map(|side| own_alarms(analyses[side], analyses[1 - side])),
            suggestions: Vec::new(),
            subtrees,
        };
        (changes.costs.is_some() || !changes.has_only_costs()).then_some(changes)
    }

    pub fn has_only_costs(&self) -> bool {
        self.subtrees.is_empty()
            && self.readings.is_empty()
            && self.suggestions.is_empty()
            && self.alarms.iter().all(Vec::is_empty)
    }

    pub fn write(&self, out: &mut String, style: Style) -> fmt::Result {
        let mut line = |sign: char, text: String| {
            let colour = match sign {
                '-' => AnsiColor::Red,
                '+' => AnsiColor::Green,
                _ => AnsiColor::Yellow,
            };
            let paint = if style == Style::Coloured { colour.on_default() } else { anstyle::Style::new() };
            writeln!(out, "{paint}{sign} {}{paint:#}", printable(&text))
        };
        for SubtreeChange { vertices, trees } in self.subtrees.iter().take(MOST_SUBTREES) {
            let [before, after] = without_long_shared_ends(trees);
            line('-', format!("{} {before}", span(vertices)))?;
            line('+', format!("{} {after}", span(vertices)))?;
        }
        for ReadingChange { vertices, words, readings: [before, after] } in self.readings.iter().take(MOST_READINGS) {
            line('~', format!("{} {words}: {before} -> {after}", span(vertices)))?;
        }
        let more =
            self.subtrees.len().saturating_sub(MOST_SUBTREES) + self.readings.len().saturating_sub(MOST_READINGS);
        if more > 0 {
            line('~', format!("and {}; `--format json` has all", plural(more, "more place")))?;
        }
        self.costs.as_ref().map_or(Ok(()), |costs| line('~', costs.to_string()))?;
        for (sign, alarms) in ['-', '+'].into_iter().zip(&self.alarms) {
            for Alarm { code, vertices, words } in alarms {
                line(sign, format!("{} alarm {code} [{words}]", span(vertices)))?;
            }
        }
        for SuggestionChange { alarm: Alarm { code, vertices, words }, suggestions } in &self.suggestions {
            let [before, after] =
                suggestions.each_ref().map(|all| if all.is_empty() { "nothing".to_owned() } else { all.join(" | ") });
            line('~', format!("{} alarm {code} [{words}] suggests {after}, and not {before}", span(vertices)))?;
        }
        Ok(())
    }

    pub fn to_json(&self) -> Value {
        let subtree = |SubtreeChange { vertices, trees }: &SubtreeChange| json!({"start": vertices.start, "stop": vertices.end, "reference": trees[0], "other": trees[1]});
        let reading = |ReadingChange { vertices, words, readings }: &ReadingChange| json!({"start": vertices.start, "stop": vertices.end, "words": words, "reference": readings[0], "other": readings[1]});
        let alarms = |side: usize| -> Vec<Value> {
            let alarm = |it: &Alarm| json!({"code": it.code, "start": it.vertices.start, "stop": it.vertices.end, "words": it.words});
            self.alarms[side].iter().map(alarm).collect()
        };
        let suggestions = |SuggestionChange { alarm, suggestions }: &SuggestionChange| json!({"code": alarm.code, "start": alarm.vertices.start, "stop": alarm.vertices.end, "reference": suggestions[0], "other": suggestions[1]});
        json!({
            "suggestions": self.suggestions.iter().map(suggestions).collect::<Vec<_>>(),
            "subtrees": self.subtrees.iter().map(subtree).collect::<Vec<_>>(),
            "readings": self.readings.iter().map(reading).collect::<Vec<_>>(),
            "costs": self.costs.as_ref().map(CostChange::to_json),
            "alarms_lost": alarms(0), "alarms_gained": alarms(1),
        })
    }
}

/// Puts `…` for most of a long start or end that both trees have.
fn without_long_shared_ends(trees: &[String; 2]) -> [String; 2] {
    let [one, other] = trees.each_ref().map(|tree| tree.split(' ').collect::<Vec<_>>());
    let start = one.iter().zip(&other).take_while(|(own, its)| own == its).count();
    let end = one[start..].iter().rev().zip(other[start..].iter().rev()).take_while(|(own, its)| own == its).count();
    let left_out = |shared: usize| if shared > 2 * SHARED_TOKENS { shared - SHARED_TOKENS } else { 0 };
    let (start, end) = (left_out(start), left_out(end));
    let (before, after) = (if start > 0 { "… " } else { "" }, if end > 0 { " …" } else { "" });
    [one, other].map(|tokens| format!("{before}{}{after}", tokens[start..tokens.len() - end].join(" ")))
}

/// With vertices from 1.
fn span(vertices: &Range<usize>) -> String {
    format!("{}--{}", vertices.start.saturating_add(1), vertices.end.saturating_add(1))
}

fn own_alarms(own: &SentenceAnalysis, other: &SentenceAnalysis) -> Vec<Alarm> {
    // Where a text is cut into other words, vertices tell nothing.
    let has_same_words = own.words == other.words;
    let alarms = |analysis: &SentenceAnalysis| -> Vec<Alarm> {
        let alarms = analysis.errors.iter().map(|error| (error.code.clone(), error.start..error.stop));
        alarms.map(|(code, vertices)| Alarm { code, words: analysis.excerpt(vertices.clone()), vertices }).collect()
    };
    let key = |alarm: &Alarm| (alarm.code.clone(), alarm.words.clone(), has_same_words.then(|| alarm.vertices.clone()));
    let others: FxHashSet<_> = alarms(other).iter().map(key).collect();
    alarms(own).into_iter().filter(|alarm| !others.contains(&key(alarm))).collect()
}

fn changed_readings(analyses: [&SentenceAnalysis; 2], ignored: &[String]) -> Vec<ReadingChange> {
    fn read(node: &AnalysisNode) -> Option<((&str, Range<usize>), &WordReading)> {
        Some(((&node.label, node.vertices()), node.reading.as_ref()?))
    }
    let [before, after] = analyses;
    let later: FxHashMap<_, _> = after.nodes.iter().filter(|_| before.words == after.words).filter_map(read).collect();
    let change = |(word, reading): ((&str, Range<usize>), &WordReading)| {
        let readings = [reading, later.get(&word)?];
        let own_features = [0, 1].map(|side| {
            let is_own = |(name, atom): &(&String, &String)| {
                !ignored.contains(name) && readings[1 - side].features.get(*name) != Some(*atom)
            };
            let features = readings[side].features.iter().filter(is_own);
            features.map(|(name, atom)| format!("{name} = {atom}")).collect::<Vec<_>>()
        });
        own_features.iter().any(|features| !features.is_empty()).then(|| ReadingChange {
            words: before.excerpt(word.1.clone()),
            vertices: word.1,
            readings: [0, 1].map(|side| match own_features[side].join(", ").as_str() {
                "" => readings[side].code.clone(),
                features => format!("{} ({features})", readings[side].code),
            }),
        })
    };
    before.nodes.iter().filter_map(read).filter_map(change).collect()
}

fn changed_costs(analyses: [&SentenceAnalysis; 2]) -> Option<CostChange> {
    // How often each side pays each amount under each name.
    let mut counts: BTreeMap<(String, u32), [usize; 2]> = BTreeMap::new();
    for (side, analysis) in analyses.into_iter().enumerate() {
        for node in &analysis.nodes {
            let reading = node
                .reading
                .iter()
                .map(|it| (format!("{} as {}", analysis.excerpt(node.vertices()), it.code), it.cost));
            let steps = node.costs.iter().map(|cost| (cost.name.clone().unwrap_or("a step".to_owned()), cost.amount));
            for cost in reading.chain(steps).filter(|&(_, amount)| amount > 0) {
                counts.entry(cost).or_default()[side] += 1;
            }
        }
    }
    let paid = [0, 1].map(|side| {
        let own = counts.iter().filter(|(_, times)| times[side] > times[1 - side]);
        own.map(|((name, amount), times)| (name.clone(), *amount, times[side] - times[1 - side])).collect::<Vec<_>>()
    });
    let totals = analyses.map(|analysis| analysis.cost);
    (totals[0] != totals[1] || paid.iter().any(|own| !own.is_empty())).then_some(CostChange { totals, paid })
}

impl CostChange {
    fn to_json(&self) -> Value {
        let side = |side: usize| {
            let paid = self.paid[side]
                .iter()
                .map(|(name, amount, times)| json!({"name": name, "amount": amount, "times": times}));
            json!({"total": self.totals[side], "only_here": paid.collect::<Vec<_>>()})
        };
        json!({"reference": side(0), "other": side(1)})
    }
}

/// `cost 4 -> 6: -fronted_object 4, +fronted_subject 3 ×2`
impl fmt::Display for CostChange {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "cost {} -> {}", self.totals[0], self.totals[1])?;
        let signed =
            ['-', '+'].into_iter().zip(&self.paid).flat_map(|(sign, paid)| paid.iter().map(move |it| (sign, it)));
        for (index, (sign, (name, amount, times))) in signed.enumerate() {
            if index == MOST_COSTS {
                return out.write_str(", …");
            }
            write!(out, "{} {sign}{name} {amount}", if index == 0 { ':' } else { ',' })?;
            if *times > 1 {
                write!(out, " ×{times}")?;
            }
        }
        Ok(())
    }
}
