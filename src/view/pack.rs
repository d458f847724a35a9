//! Makes XML small enough for a page: each distinct element is written once, and the table of them is compressed.
//!
//! A sentence runs the same few operations thousands of times, too far apart for compression alone to find.

use std::io::Write;

use base64::Engine;
use flate2::Compression;
use flate2::write::ZlibEncoder;
use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};
use rustc_hash::FxHashMap;
use serde_json::{Map, Value, json};

use crate::sorting::Sorting;

/// An element whose children are in the table already.
#[derive(Default, PartialEq, Eq, Hash)]
struct Element {
    name: String,
    /// As they are written in the start tag.
    attributes: String,
    children: Vec<usize>,
    text: String,
}

/// A table of elements, in which each comes after its children.
#[derive(Default)]
pub struct Elements {
    places: FxHashMap<Element, usize>,
    /// A shape is a name and then the names of attributes. This gives its number.
    shapes: FxHashMap<Vec<String>, usize>,
    /// The shape of each element.
    order: Vec<usize>,
    /// For each shape: the children, the texts, and each attribute's values, in JSON. Like values compress better together.
    columns: Vec<Vec<String>>,
}

impl Elements {
    /// Adds an element with all that is in it, and returns its place. The XML is our own, or has been read once.
    pub fn add(&mut self, xml: &str) -> Option<usize> {
        let mut reader = quick_xml::Reader::from_str(xml);
        reader.config_mut().expand_empty_elements = true;
        let mut open: Vec<Element> = Vec::new();
        loop {
            match reader.read_event().ok()? {
                Event::Start(tag) => open.push(Element {
                    name: tag.name().as_ref().to_owned(),
                    attributes: tag.attributes_raw().to_owned(),
                    ..Element::default()
                }),
                Event::Text(text) => open.last_mut()?.text += &text,
                Event::CData(text) => open.last_mut()?.text += &text,
                Event::GeneralRef(name) => open.last_mut()?.text += &unescaped(&format!("&{};", &*name)),
                Event::End(_) => {
                    let place = self.intern(open.pop()?);
                    match open.last_mut() {
                        Some(parent) => parent.children.push(place),
                        None => return Some(place),
                    }
                }
                Event::Eof => return None,
                _ => {}
            }
        }
    }

    fn intern(&mut self, mut element: Element) -> usize {
        // Text between elements is only layout.
        if !element.children.is_empty() {
            element.text.clear();
        }
        if let Some(&place) = self.places.get(&element) {
            return place;
        }
        self.add_row(&element);
        self.places.insert(element, self.order.len() - 1);
        self.order.len() - 1
    }

    fn add_row(&mut self, element: &Element) {
        let attributes = attributes(element);
        let names = std::iter::once(&element.name).chain(attributes.keys()).cloned().collect();
        let shape = *self.shapes.entry(names).or_insert(self.columns.len());
        if shape == self.columns.len() {
            self.columns.push(vec![String::new(); 2 + attributes.len()]);
        }
        let cells =
            [json!(distances(&element.children)), json!(element.text)].into_iter().chain(attributes.into_values());
        for (column, cell) in self.columns[shape].iter_mut().zip(cells) {
            column.extend([if column.is_empty() { "" } else { "," }, &cell.to_string()]);
        }
        self.order.push(shape);
    }

    /// The table and the `roots` that point into it, as JSON in zlib's format in Base64.
    pub fn pack(self, roots: &Value) -> String {
        let mut encoder = ZlibEncoder::new(Vec::new(), Compression::default());
        let mut shapes: Vec<_> = self.shapes.into_iter().collect();
        shapes.order_by_key(|&(_, number)| number);
        let shape = |(names, number): (Vec<String>, usize)| {
            format!(r#"{{"names":{},"columns":[[{}]]}}"#, json!(names), self.columns[number].join("],["))
        };
        let shapes = shapes.into_iter().map(shape).collect::<Vec<_>>().join(",");
        let table = format!(r#"{{"roots":{roots},"order":{},"shapes":[{shapes}]}}"#, json!(self.order));
        let written = encoder.write_all(table.as_bytes());
        let bytes = written.and_then(|()| encoder.finish()).expect("writing to memory cannot fail");
        base64::engine::general_purpose::STANDARD.encode(bytes)
    }
}

/// Each place less the one before it. Children often follow each other in the table, so these compress far better.
fn distances(places: &[usize]) -> Vec<i64> {
    let previous = std::iter::once(&0).chain(places);
    places.iter().zip(previous).map(|(&place, &previous)| place as i64 - previous as i64).collect()
}

fn attributes(element: &Element) -> Map<String, Value> {
    let tag = BytesStart::from_content(element.attributes.as_str(), 0);
    let well_formed = tag.attributes().flatten();
    well_formed.map(|attribute| (attribute.key.as_ref().to_owned(), unescaped(&attribute.value).into())).collect()
}

fn unescaped(text: &str) -> String {
    unescape(text).map_or_else(|_| text.to_owned(), String::from)
}
