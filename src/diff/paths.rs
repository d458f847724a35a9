//! The paths at which two structures differ.

use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::{Graph, Node};

pub enum Difference {
    /// `None` where a side lacks the path.
    Value {
        path: Vec<String>,
        reference: Option<String>,
        other: Option<String>,
    },
    /// The two paths lead to one node on one side only.
    Sharing {
        path: Vec<String>,
        with: Vec<String>,
        in_reference: bool,
    },
    Action {
        reference: Vec<String>,
        other: Vec<String>,
    },
}

/// A path, as the nodes it leads to on both sides.
struct Place<'a> {
    nodes: [Option<usize>; 2],
    attribute: &'a str,
    parent: usize,
}

fn path_to(places: &[Place<'_>], place: usize) -> Vec<String> {
    let upwards =
        std::iter::successors(Some(place), |&place| Some(places[place].parent)).take_while(|&place| place > 0);
    let mut path: Vec<String> = upwards.map(|place| places[place].attribute.to_owned()).collect();
    path.reverse();
    path
}

/// Walks two normalized graphs side by side, breadth first, until it has `most` differences.
pub fn differences(graphs: [&Graph; 2], sharing_counts: bool, most: usize) -> Vec<Difference> {
    let mut found = Vec::new();
    let mut places = vec![Place { nodes: [Some(0); 2], attribute: "", parent: 0 }];
    let mut first_places: [FxHashMap<usize, usize>; 2] = Default::default();
    let mut compared = FxHashSet::default();
    for here in 0.. {
        let Some(&Place { nodes, .. }) = places.get(here).filter(|_| found.len() < most) else { break };
        let both = nodes[0].zip(nodes[1]).filter(|&(one, other)| match (&graphs[0].0[one], &graphs[1].0[other]) {
            (Node::Arcs(one), Node::Arcs(other)) => here == 0 || one.is_empty() == other.is_empty(),
            (one, other) => one == other,
        });
        let Some((one, other)) = both else {
            let sketch = |side: usize| nodes[side].map(|node| graphs[side].sketch(node));
            found.push(Difference::Value { path: path_to(&places, here), reference: sketch(0), other: sketch(1) });
            continue;
        };
        if !compared.insert((one, other)) {
            continue;
        }
        for (side, node) in [one, other].into_iter().enumerate() {
            let first = *first_places[side].entry(node).or_insert(here);
            if sharing_counts && first != here {
                found.push(Difference::Sharing {
                    path: path_to(&places, first),
                    with: path_to(&places, here),
                    in_reference: side == 0,
                });
            }
        }
        let mut arcs = [graphs[0].arcs(one).iter().peekable(), graphs[1].arcs(other).iter().peekable()];
        while let Some(attribute) = arcs.iter_mut().filter_map(|arcs| arcs.peek().copied()).map(|(name, _)| name).min()
        {
            let nodes = arcs.each_mut().map(|arcs| arcs.next_if(|(name, _)| name == attribute).map(|&(_, node)| node));
            places.push(Place { nodes, attribute, parent: here });
        }
    }
    found
}
