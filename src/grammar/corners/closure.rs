//! Closes sets of bits over a graph, in one depth-first search (DeRemer and Pennello 1982).

const UNSEEN: usize = 0;
const DONE: usize = usize::MAX;

struct Visit {
    node: usize,
    /// Its place on the stack of open nodes, from 1.
    depth: usize,
    next_successor: usize,
}

/// Adds to each node's row of `width` words those of all the nodes that it leads to.
pub fn close(rows: &mut [u64], width: usize, successors: &[Vec<u32>]) {
    // For each open node, the least depth that it is known to lead to.
    let mut lowest = vec![UNSEEN; successors.len()];
    let (mut open, mut path) = (Vec::new(), Vec::new());
    for root in 0..successors.len() {
        let mut entered = Some(root).filter(|_| lowest[root] == UNSEEN);
        loop {
            if let Some(node) = entered.take() {
                open.push(node);
                lowest[node] = open.len();
                path.push(Visit { node, depth: open.len(), next_successor: 0 });
            }
            let Some(Visit { node, depth, next_successor }) = path.last_mut() else { break };
            match successors[*node].get(*next_successor).map(|&it| it as usize) {
                Some(successor) if lowest[successor] == UNSEEN => entered = Some(successor),
                Some(successor) => {
                    lowest[*node] = lowest[*node].min(lowest[successor]);
                    add_row(rows, width, successor, *node);
                    *next_successor += 1;
                }
                None => {
                    // The first node of a cycle has the whole row, which all on the cycle share.
                    if lowest[*node] == *depth {
                        for member in open.drain(*depth - 1..) {
                            lowest[member] = DONE;
                            add_row(rows, width, *node, member);
                        }
                    }
                    path.pop();
                }
            }
        }
    }
}

fn add_row(rows: &mut [u64], width: usize, from: usize, to: usize) {
    let row = |node: usize| node * width..(node + 1) * width;
    // They overlap only if they are the same row.
    if let Ok([from, to]) = rows.get_disjoint_mut([row(from), row(to)]) {
        super::add_bits(to, from);
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    proptest! {
        #[test]
        fn a_row_has_just_the_nodes_that_can_be_reached(
            successors in prop::collection::vec(prop::collection::vec(0..12u32, 0..3), 12)
        ) {
            let mut rows: Vec<u64> = (0..12).map(|node| 1 << node).collect();
            let mut expected = rows.clone();
            for node in (0..12).cycle().take(12 * 12) {
                expected[node] = successors[node].iter().fold(expected[node], |row, &it| row | expected[it as usize]);
            }
            super::close(&mut rows, 1, &successors);
            prop_assert_eq!(rows, expected);
        }
    }
}
