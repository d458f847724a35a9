//! `UcpAnalysis`, and the memory that it points into.

use std::ffi::{CString, c_char, c_int, c_ulong};
use std::ptr;

use ucp::{AnalysisNode, SentenceAnalysis};

use super::result::{OwnedLog, UcpErrItem, UcpLog, to_int};
use super::strings::c_string;

#[repr(C)]
pub struct UcpCost {
    name: *const c_char,
    amount: c_ulong,
    start: c_int,
    stop: c_int,
}

#[repr(C)]
pub struct UcpFeature {
    name: *const c_char,
    atom: *const c_char,
}

#[repr(C)]
pub struct UcpNode {
    depth: c_int,
    start: c_int,
    stop: c_int,
    label: *const c_char,
    role: *const c_char,
    code: *const c_char,
    lemma: *const c_char,
    reading_cost: c_ulong,
    feature_count: c_int,
    features: *const UcpFeature,
    cost_count: c_int,
    costs: *const UcpCost,
}

#[repr(C)]
pub struct UcpAnalysis {
    complete: c_int,
    cost: c_ulong,
    words: *mut UcpLog,
    node_count: c_int,
    nodes: *const UcpNode,
    error_count: c_int,
    errors: *const UcpErrItem,
}

/// Nothing in it changes once it is pointed into, so the pointers hold when it is moved.
#[derive(Default)]
pub struct OwnedAnalysis {
    analysis: Option<Box<UcpAnalysis>>,
    words: Option<OwnedLog>,
    nodes: Vec<UcpNode>,
    errors: Vec<UcpErrItem>,
    features: Vec<Vec<UcpFeature>>,
    costs: Vec<Vec<UcpCost>>,
    strings: Vec<CString>,
}

impl OwnedAnalysis {
    pub fn new(analysis: &SentenceAnalysis) -> OwnedAnalysis {
        let mut owned = OwnedAnalysis::default();
        owned.nodes = analysis.nodes.iter().map(|node| owned.node(node)).collect();
        owned.errors =
            analysis.errors.iter().map(|error| UcpErrItem::new(error, owned.string(Some(&error.code)))).collect();
        owned.analysis = Some(Box::new(UcpAnalysis {
            complete: analysis.is_complete.into(),
            cost: analysis.cost.into(),
            words: owned.words.insert(OwnedLog::new(&analysis.words)).as_ptr(),
            node_count: to_int(owned.nodes.len()),
            nodes: owned.nodes.as_ptr(),
            error_count: to_int(owned.errors.len()),
            errors: owned.errors.as_ptr(),
        }));
        owned
    }

    pub fn as_ptr(&self) -> *const UcpAnalysis {
        self.analysis.as_deref().map_or(ptr::null(), ptr::from_ref)
    }

    fn string(&mut self, text: Option<&String>) -> *const c_char {
        self.strings.extend(text.map(|text| c_string(text)));
        self.strings.last().filter(|_| text.is_some()).map_or(ptr::null(), |kept| kept.as_ptr())
    }

    fn node(&mut self, node: &AnalysisNode) -> UcpNode {
        let reading = node.reading.as_ref();
        let features = reading.into_iter().flat_map(|reading| &reading.features);
        let features: Vec<_> = features
            .map(|(name, atom)| UcpFeature { name: self.string(Some(name)), atom: self.string(Some(atom)) })
            .collect();
        let costs = node.costs.iter().map(|cost| UcpCost {
            name: self.string(cost.name.as_ref()),
            amount: cost.amount.into(),
            start: to_int(cost.start),
            stop: to_int(cost.stop),
        });
        let costs: Vec<_> = costs.collect();
        let node = UcpNode {
            depth: to_int(node.depth),
            start: to_int(node.start),
            stop: to_int(node.stop),
            label: self.string(Some(&node.label)),
            role: self.string(node.role.as_ref()),
            code: self.string(reading.map(|reading| &reading.code)),
            lemma: self.string(reading.and_then(|reading| reading.lemma.as_ref())),
            reading_cost: reading.map_or(0, |reading| reading.cost.into()),
            feature_count: to_int(features.len()),
            features: features.as_ptr(),
            cost_count: to_int(costs.len()),
            costs: costs.as_ptr(),
        };
        self.features.push(features);
        self.costs.push(costs);
        node
    }
}
