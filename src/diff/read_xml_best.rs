//! The best analysis of a sentence of the XML export.

use quick_xml::events::BytesStart;

use super::read_xml::{attribute, number};
use crate::analysis::{AnalysisNode, PaidCost, SentenceAnalysis, WordReading};
use crate::report::GrammarError;

/// Is told of each element of a `sentence`.
#[derive(Default)]
pub struct BestReader {
    analysis: SentenceAnalysis,
    has_best: bool,
}

impl BestReader {
    pub fn open(&mut self, tag: &BytesStart<'_>) -> Result<(), String> {
        let text = |name: &str| attribute(tag, name).map(Option::unwrap_or_default);
        let analysis = &mut self.analysis;
        match (tag.name().as_ref(), analysis.nodes.last_mut()) {
            ("best", _) => {
                (analysis.text, analysis.cost, self.has_best) = (text("text")?, number(tag, "cost")?, true);
                (analysis.is_complete, analysis.is_weighted) =
                    (text("complete")? == "true", text("weighted")? == "true");
            }
            ("error", _) => {
                let (start, stop) = (number(tag, "start")?, number(tag, "stop")?);
                analysis.errors.push(GrammarError { code: text("code")?, message: None, start, stop });
            }
            ("node", _) => analysis.nodes.push(AnalysisNode {
                depth: number(tag, "depth")?,
                label: text("label")?,
                role: attribute(tag, "role")?,
                start: number(tag, "start")?,
                stop: number(tag, "stop")?,
                edge: number(tag, "edge")?,
                ..AnalysisNode::default()
            }),
            ("reading", Some(node)) => {
                let (code, lemma, cost) = (text("code")?, attribute(tag, "lemma")?, number(tag, "cost")?);
                node.reading = Some(WordReading { code, lemma, cost, ..WordReading::default() });
            }
            ("feature", Some(AnalysisNode { reading: Some(reading), .. })) => {
                reading.features.insert(text("name")?, text("atom")?);
            }
            ("cost", Some(node)) => node.costs.push(PaidCost {
                name: attribute(tag, "name")?,
                amount: number(tag, "amount")?,
                start: number(tag, "start")?,
                stop: number(tag, "stop")?,
            }),
            _ => {}
        }
        Ok(())
    }

    /// `content` is what stood between the element's tags, as it is written.
    pub fn close(&mut self, name: &str, content: &str) -> Result<(), String> {
        let text = || quick_xml::escape::unescape(content).map(String::from).map_err(|error| error.to_string());
        match (name, self.analysis.errors.last_mut()) {
            ("word", _) => self.analysis.words.push(text()?),
            ("error", Some(error)) => error.message = Some(text()?).filter(|message| !message.is_empty()),
            _ => {}
        }
        Ok(())
    }

    pub fn finish(self) -> Result<Option<SentenceAnalysis>, String> {
        self.analysis.check_tree().map(|()| self.has_best.then_some(self.analysis))
    }
}
