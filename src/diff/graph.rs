//! A feature structure as a file gives it. Unlike in the engine, two equal atoms can be two nodes.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::sorting::Sorting;

/// How many levels of a structure its fingerprint sees.
const FINGERPRINT_DEPTH: usize = 8;

#[derive(Clone, Debug, PartialEq)]
pub enum Node {
    Atom(String),
    /// Without arcs it is nil.
    Arcs(Vec<(String, usize)>),
}

/// Node 0 is the root.
#[derive(Clone, Debug)]
pub struct Graph(pub Vec<Node>);

impl Default for Graph {
    fn default() -> Graph {
        Graph(vec![Node::Arcs(Vec::new())])
    }
}

impl Graph {
    pub fn arcs(&self, node: usize) -> &[(String, usize)] {
        match &self.0[node] {
            Node::Arcs(arcs) => arcs,
            Node::Atom(_) => &[],
        }
    }

    /// The atom of the first of these attributes that has one.
    pub fn atom_of(&self, attributes: &[&str]) -> Option<&str> {
        attributes.iter().find_map(|wanted| {
            let (_, value) = self.arcs(0).iter().find(|(name, _)| name.eq_ignore_ascii_case(wanted))?;
            if let Node::Atom(atom) = &self.0[*value] { Some(atom.as_str()) } else { None }
        })
    }

    /// A copy with sorted attributes, without the arcs that `drops` picks, perhaps in lower case.
    pub fn normalized(&self, fold_case: bool, drops: impl Fn(&str, &Node) -> bool) -> Graph {
        let fold = |name: &String| if fold_case { name.to_lowercase() } else { name.clone() };
        let normalize = |node: &Node| match node {
            Node::Atom(atom) => Node::Atom(fold(atom)),
            Node::Arcs(arcs) => {
                let mut arcs: Vec<_> = arcs.iter().map(|(name, value)| (fold(name), *value)).collect();
                arcs.retain(|(name, value)| !drops(name, &self.0[*value]));
                arcs.order();
                Node::Arcs(arcs)
            }
        };
        Graph(self.0.iter().map(normalize).collect())
    }

    /// The same for normalized graphs that differ at most in sharing.
    pub fn fingerprint(&self) -> u64 {
        let mut hashes = vec![0; self.0.len()];
        for _ in 0..FINGERPRINT_DEPTH {
            let hash = |node: &Node| match node {
                Node::Atom(atom) => FxBuildHasher.hash_one(atom),
                Node::Arcs(arcs) => {
                    arcs.iter().fold(1, |sum, (name, value)| FxBuildHasher.hash_one((sum, name, hashes[*value])))
                }
            };
            hashes = self.0.iter().map(hash).collect();
        }
        hashes[0]
    }

    /// A node in few words: its atom, or its attributes with their atoms.
    pub fn sketch(&self, node: usize) -> String {
        let shallow = |node: usize| match &self.0[node] {
            Node::Atom(atom) if crate::symbol::is_number(atom) => atom.clone(),
            Node::Atom(atom) => format!("'{atom}"),
            Node::Arcs(arcs) => if arcs.is_empty() { "nil" } else { "(...)" }.to_owned(),
        };
        let arcs: Vec<String> =
            self.arcs(node).iter().map(|(name, value)| format!("{name} = {}", shallow(*value))).collect();
        if arcs.is_empty() { shallow(node) } else { format!("({})", arcs.join(", ")) }
    }
}

/// Builds a graph from values in the order of a file. A tag may be used before it is given.
#[derive(Default)]
pub struct Builder {
    nodes: Vec<Node>,
    /// The structures that have been opened and not closed.
    open: Vec<usize>,
    tags: FxHashMap<String, usize>,
    /// Nodes that only stand for the node with some tag.
    references: FxHashMap<usize, String>,
}

impl Builder {
    pub fn is_open(&self) -> bool {
        !self.open.is_empty()
    }

    /// Adds the root, or the value of `attribute` in the innermost open structure.
    pub fn add(&mut self, attribute: String, node: Node) -> usize {
        let added = self.nodes.len();
        if let Some(Node::Arcs(arcs)) = self.open.last().map(|&parent| &mut self.nodes[parent]) {
            arcs.push((attribute, added));
        }
        self.nodes.push(node);
        added
    }

    /// Adds an atom that is one node with all its equals.
    pub fn add_shared_atom(&mut self, attribute: String, atom: String) {
        let tag = format!("'{atom}");
        let node = self.add(attribute, Node::Atom(atom));
        self.tags.entry(tag.clone()).or_insert(node);
        self.references.insert(node, tag);
    }

    pub fn add_nil(&mut self, attribute: String) -> usize {
        self.add(attribute, Node::Arcs(Vec::new()))
    }

    pub fn open(&mut self, attribute: String) -> usize {
        let added = self.add_nil(attribute);
        self.open.push(added);
        added
    }

    pub fn innermost(&self) -> usize {
        self.open.last().copied().unwrap_or(0)
    }

    pub fn close(&mut self) {
        self.open.pop();
    }

    pub fn tag(&mut self, node: usize, tag: &str) -> Result<(), String> {
        self.tags.insert(tag.to_owned(), node).map_or(Ok(()), |_| Err(format!("the tag #{tag} is given twice")))
    }

    pub fn refer(&mut self, node: usize, tag: &str) {
        self.references.insert(node, tag.to_owned());
    }

    pub fn finish(mut self) -> Result<Graph, String> {
        for node in &mut self.nodes {
            let Node::Arcs(arcs) = node else { continue };
            for (_, value) in arcs.iter_mut() {
                if let Some(tag) = self.references.get(value) {
                    *value = *self.tags.get(tag).ok_or_else(|| format!("no value has the tag #{tag}"))?;
                }
            }
            let mut names = rustc_hash::FxHashSet::default();
            if let Some((name, _)) = arcs.iter().find(|(name, _)| !names.insert(name)) {
                return Err(format!("the attribute `{name}` occurs twice in one structure"));
            }
        }
        Ok(Graph(self.nodes))
    }
}
