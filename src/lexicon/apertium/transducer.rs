//! One section of an analyser, as `lt-print` writes it: a line for each arc, and one for each final state.

use rustc_hash::FxHashMap;

/// So many letters that all lead to one state are a character class, such as the digits, and spell no listed word.
const SMALLEST_CLASS: usize = 10;

type State = usize;

struct Arc {
    target: State,
    /// What it adds to the form, and to the lemma and tags.
    input: String,
    output: String,
}

#[derive(Default)]
struct Node {
    arcs: Vec<Arc>,
    is_final: bool,
    /// The paths from here to a final state.
    paths: usize,
}

/// It has no loops and no character classes, so its paths can be listed.
pub struct Transducer {
    /// The first is the start.
    nodes: Vec<Node>,
    /// Whether any loop or class was left out.
    pub had_patterns: bool,
}

fn symbol(written: &str) -> &str {
    match written {
        "@0@" => "",
        "@_SPACE_@" | "@_TAB_@" => " ",
        _ => written,
    }
}

impl Transducer {
    /// `None` if a line is neither an arc nor a final state.
    pub fn parse(lines: &[&str]) -> Option<Transducer> {
        // Each state but the start has an arc to it, so there are no more states than lines.
        let mut nodes: Vec<Node> = (0..=lines.len()).map(|_| Node::default()).collect();
        let state = |cell: &str| cell.parse::<State>().ok().filter(|&state| state <= lines.len());
        for line in lines {
            match line.split('\t').collect::<Vec<_>>()[..] {
                [source, target, input, output, ..] => {
                    let output =
                        if matches!(output, "<" | "\\") { format!("\\{output}") } else { symbol(output).into() };
                    nodes[state(source)?].arcs.push(Arc {
                        target: state(target)?,
                        input: symbol(input).into(),
                        output,
                    });
                }
                [last, ..] => nodes[state(last)?].is_final = true,
                [] => {}
            }
        }
        let mut transducer = Transducer { nodes, had_patterns: false };
        transducer.remove_classes();
        transducer.remove_loops_and_count();
        Some(transducer)
    }

    fn remove_classes(&mut self) {
        for node in self.nodes.iter_mut().filter(|node| node.arcs.len() >= SMALLEST_CLASS) {
            let copies = |arc: &Arc| arc.input == arc.output;
            let mut letters: FxHashMap<State, usize> = FxHashMap::default();
            node.arcs.iter().filter(|arc| copies(arc)).for_each(|arc| *letters.entry(arc.target).or_default() += 1);
            let before = node.arcs.len();
            node.arcs.retain(|arc| !copies(arc) || letters[&arc.target] < SMALLEST_CLASS);
            self.had_patterns |= node.arcs.len() < before;
        }
    }

    /// A depth-first search drops each arc that leads back to a state on its way, and each that leads to no word.
    fn remove_loops_and_count(&mut self) {
        #[derive(Clone, Copy, PartialEq)]
        enum Visit {
            NotYet,
            Open,
            Done,
        }
        let mut visits = vec![Visit::NotYet; self.nodes.len()];
        visits[0] = Visit::Open;
        // Each state with the number of its next arc.
        let mut way: Vec<(State, usize)> = vec![(0, 0)];
        while let Some((state, next)) = way.pop() {
            let Some(target) = self.nodes[state].arcs.get(next).map(|arc| arc.target) else {
                let mut arcs = std::mem::take(&mut self.nodes[state].arcs);
                arcs.retain(|arc| visits[arc.target] == Visit::Done && self.nodes[arc.target].paths > 0);
                let own = usize::from(self.nodes[state].is_final);
                let paths = arcs.iter().map(|arc| self.nodes[arc.target].paths).fold(own, usize::saturating_add);
                (self.nodes[state].arcs, self.nodes[state].paths, visits[state]) = (arcs, paths, Visit::Done);
                continue;
            };
            way.push((state, next + 1));
            match visits[target] {
                Visit::NotYet => {
                    visits[target] = Visit::Open;
                    way.push((target, 0));
                }
                Visit::Open => self.had_patterns = true,
                Visit::Done => {}
            }
        }
    }

    pub fn paths(&self) -> usize {
        self.nodes[0].paths
    }

    /// Gives each form with its reading.
    pub fn for_each_path(&self, visit: &mut dyn FnMut(&str, &str)) {
        let (mut form, mut reading) = (String::new(), String::new());
        // Each arc that is still to be taken, with the lengths of the two texts before it.
        let mut untaken: Vec<(&Arc, usize, usize)> = self.nodes[0].arcs.iter().map(|arc| (arc, 0, 0)).collect();
        while let Some((arc, form_length, reading_length)) = untaken.pop() {
            form.replace_range(form_length.., &arc.input);
            reading.replace_range(reading_length.., &arc.output);
            let node = &self.nodes[arc.target];
            if node.is_final {
                visit(&form, &reading);
            }
            untaken.extend(node.arcs.iter().map(|arc| (arc, form.len(), reading.len())));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn listed(arcs: &str) -> (Vec<String>, bool) {
        let text = arcs.replace(' ', "\t");
        let transducer = Transducer::parse(&text.split(';').collect::<Vec<_>>()).unwrap();
        let mut paths = Vec::new();
        transducer.for_each_path(&mut |form, reading| paths.push(format!("{form}:{reading}")));
        assert_eq!(paths.len(), transducer.paths());
        paths.sort();
        (paths, transducer.had_patterns)
    }

    #[test]
    fn every_word_is_listed() {
        let (paths, had_patterns) = listed("0 1 a a;0 1 b b;1 2 @0@ <n>;1 3 s <n>;3 2 @0@ <pl>;2 0.0");
        assert_eq!(
            (paths, had_patterns),
            (["a:a<n>", "as:a<n><pl>", "b:b<n>", "bs:b<n><pl>"].map(String::from).into(), false)
        );
    }

    #[test]
    fn a_loop_is_not_taken() {
        let (paths, had_patterns) = listed("0 1 h h;1 2 a a;2 1 h h;2 2 a a;2 3 @0@ <ij>;3");
        assert_eq!((paths, had_patterns), (vec!["ha:ha<ij>".to_owned()], true));
    }

    #[test]
    fn a_class_is_left_out_though_it_has_an_end() {
        let digits: String = (0..10).map(|digit| format!("0 1 {digit} {digit};")).collect();
        let (paths, had_patterns) = listed(&format!("{digits}1 3 @0@ <num>;0 2 i i;2 3 @0@ <pr>;3"));
        assert_eq!((paths, had_patterns), (vec!["i:i<pr>".to_owned()], true));
    }

    #[test]
    fn other_text_is_no_transducer() {
        assert!(Transducer::parse(&["Error: no such file"]).is_none());
        assert!(Transducer::parse(&["0\t99\ta\ta"]).is_none());
    }
}
