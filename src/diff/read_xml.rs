//! Charts as `--format xml` writes them, one sentence at a time.

use quick_xml::events::{BytesStart, Event};

use super::graph::{Builder, Graph};
use super::read::{ChartLines, StoredChart, StoredEdge};
use super::read_xml_best::BestReader;
use crate::forest::Count;
use crate::report::xml::{ROOT, VERSION};
use crate::source::{Diagnostic, Source};

const SENTENCE_END: &str = "</sentence>";

pub struct XmlFile {
    /// What has been read from the file and is not used yet.
    ahead: Source,
    has_root: bool,
    /// The `source` elements, as they are written.
    pub sources: String,
}

impl XmlFile {
    pub fn new(first_line: Source) -> XmlFile {
        XmlFile { ahead: first_line, has_root: false, sources: String::new() }
    }

    pub fn next_chart(&mut self, lines: &mut ChartLines<'_>) -> Result<Option<StoredChart>, Diagnostic> {
        let mut end = self.ahead.text.find(SENTENCE_END);
        while end.is_none()
            && let Some(line) = lines.next().transpose()?
        {
            end = line.text.find(SENTENCE_END).map(|at| self.ahead.text.len() + 1 + at);
            self.ahead.text.extend(["\n", &line.text]);
        }
        let rest = self.ahead.text.split_off(end.map_or(self.ahead.text.len(), |at| at + SENTENCE_END.len()));
        let line = self.ahead.line_of(self.ahead.text.len());
        let rest = Source::new(self.ahead.name.clone(), rest).starting_at(line, 1);
        let piece = std::mem::replace(&mut self.ahead, rest);
        let chart = self.read_piece(&piece)?;
        if end.is_none() && !piece.text.contains(&format!("</{ROOT}>")) {
            let end = piece.text.len();
            return Err(piece.error(end..end, format!("{} is cut short: it does not end with `</{ROOT}>`", piece.name)));
        }
        self.ahead.text.extend(end.is_none().then_some(piece.text));
        Ok(chart)
    }

    fn read_piece(&mut self, piece: &Source) -> Result<Option<StoredChart>, Diagnostic> {
        let mut reader = quick_xml::Reader::from_str(&piece.text);
        reader.config_mut().allow_unmatched_ends = true;
        reader.config_mut().expand_empty_elements = true;
        let (mut sentence, mut opened) = (SentenceReader::default(), 0);
        let (mut best, mut content_start) = (BestReader::default(), 0);
        loop {
            let at = reader.buffer_position() as usize;
            let fault = |cause: String| piece.error(at..at, format!("this is no chart: {cause}"));
            match reader.read_event().map_err(|error| fault(error.to_string()))? {
                Event::Start(tag) if !self.has_root => {
                    if tag.name().as_ref() != ROOT {
                        return Err(fault(format!("its root is not `{ROOT}`")));
                    }
                    match number(&tag, "version").map_err(fault)? {
                        version if version > VERSION => return Err(piece.newer_version(version, VERSION)),
                        _ => self.has_root = true,
                    }
                }
                Event::Start(tag) if matches!(tag.name().as_ref(), "source" | "sentence") => {
                    opened = at;
                    sentence.chart.failure = attribute(&tag, "failure").map_err(fault)?;
                    sentence.chart.derivations =
                        attribute(&tag, "count").map_err(fault)?.and_then(|it| Count::parse(&it));
                }
                Event::Start(tag) => {
                    content_start = reader.buffer_position() as usize;
                    sentence.open(&tag, piece.line_of(at)).and_then(|()| best.open(&tag)).map_err(fault)?;
                }
                Event::End(tag) => {
                    let element = &piece.text[opened..reader.buffer_position() as usize];
                    match tag.name().as_ref() {
                        "source" => self.sources += element,
                        "sentence" => {
                            let (xml, best) = (Some(element.to_owned()), best.finish().map_err(fault)?);
                            return Ok(Some(StoredChart { xml, best, ..sentence.chart }));
                        }
                        name => {
                            let content = &piece.text[content_start.min(at)..at];
                            sentence.close(name).and_then(|()| best.close(name, content)).map_err(fault)?;
                        }
                    }
                }
                Event::Eof => return Ok(None),
                _ => {}
            }
        }
    }
}

pub fn attribute(tag: &BytesStart<'_>, name: &str) -> Result<Option<String>, String> {
    let Some(found) = tag.try_get_attribute(name).map_err(|error| error.to_string())? else { return Ok(None) };
    quick_xml::escape::unescape(&found.value).map(|text| Some(text.into_owned())).map_err(|error| error.to_string())
}

pub fn number<N: std::str::FromStr>(tag: &BytesStart<'_>, name: &str) -> Result<N, String> {
    attribute(tag, name)?.and_then(|text| text.parse().ok()).ok_or_else(|| format!("`{name}` must be a number here"))
}

#[derive(Default)]
struct SentenceReader {
    chart: StoredChart,
    features: Builder,
    /// For each open `value`, whether it is one that takes attributes.
    values: Vec<bool>,
}

impl SentenceReader {
    fn open(&mut self, tag: &BytesStart<'_>, line: usize) -> Result<(), String> {
        match (tag.name().as_ref(), self.chart.edges.last_mut()) {
            ("edge", _) => self.chart.edges.push(StoredEdge {
                start: i64::from(number::<u32>(tag, "start")?) + 1,
                stop: i64::from(number::<u32>(tag, "stop")?) + 1,
                number: Some(number(tag, "number")?),
                line,
                features: Graph::default(),
                action: (attribute(tag, "active")?.as_deref() == Some("true")).then(Vec::new),
                has_pending_call: false,
            }),
            ("frame", Some(edge)) => {
                let callee = attribute(tag, "calls")?;
                edge.has_pending_call |= callee.is_some();
                edge.action.get_or_insert_default().extend(attribute(tag, "rule")?.into_iter().chain(callee));
            }
            ("value", Some(_)) => {
                let (name, atom) = (attribute(tag, "name")?.unwrap_or_default(), attribute(tag, "atom")?);
                self.values.push(atom.is_none());
                let Some(atom) = atom else {
                    let node = self.features.open(name);
                    attribute(tag, "ref")?.iter().for_each(|id| self.features.refer(node, id));
                    return attribute(tag, "id")?.map_or(Ok(()), |id| self.features.tag(node, &id));
                };
                self.features.add_shared_atom(name, atom);
            }
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self, name: &str) -> Result<(), String> {
        if let ("value", Some(edge)) = (name, self.chart.edges.last_mut())
            && let Some(is_structure) = self.values.pop()
        {
            if is_structure {
                self.features.close();
            }
            if self.values.is_empty() {
                edge.features = std::mem::take(&mut self.features).finish()?;
            }
        }
        Ok(())
    }
}
