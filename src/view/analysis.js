// Numbers the derivations of each edge, and builds the tree that has a given number.
//
// An edge's derivations are numbered way by way, and within a way as digits: one for the active edge and one for the
// passive. So the next derivation of any node is a fixed distance, its `weight`, from the number of the whole tree.

const MOST_NODES = 50000;
// Shorter chains are drawn as they are, since `VP -> VP PP` is what a reader wants to see.
const SHORTEST_CHAIN = 4;

// The distinct ways of building an edge. One with no parts is an edge of the input, or a prediction.
function waysOf(sentence, edge) {
  const ways = new Map();
  if (edge.isInitial || edge.from.length === 0) ways.set("", { parts: [] });
  for (const link of edge.from) {
    const numbers = { joined: [link.active, link.passive], lookahead: [link.active] }[link.role] ?? [];
    const parts = numbers.map((number) => sentence.byNumber.get(number)).filter(Boolean);
    // As in the count of parses, one rule can take the same edges at two costs or in two roles.
    const key = parts.length > 0 ? `${numbers} ${link.rule} ${link.cost} ${link.as}` : "";
    if (!ways.has(key) || link.best) ways.set(key, { parts, link, role: link.as });
  }
  return [...ways.values()];
}

const isBest = (way) => Number(Boolean(way.link?.best));

// The order of `--format tree`.
function compareParts(one, other) {
  const number = (way, place) => Number(way.parts[place]?.number ?? -1);
  return number(one, 0) - number(other, 0) || number(one, 1) - number(other, 1);
}

// Gives each edge its `ways` and its `count`, parts first. A cycle is cut at its oldest edge.
function countDerivations(sentence) {
  for (const edge of sentence.edges) Object.assign(edge, { ways: waysOf(sentence, edge), users: [], uncounted: 0 });
  for (const edge of sentence.edges) {
    for (const part of edge.ways.flatMap((way) => way.parts)) {
      part.users.push(edge);
      edge.uncounted++;
    }
  }
  const ready = sentence.edges.filter((edge) => edge.uncounted === 0);
  for (const oldest of sentence.edges) {
    while (oldest.count === undefined) {
      const edge = ready.pop() ?? oldest;
      if (edge.count !== undefined) continue;
      edge.ways = edge.ways.filter((way) => way.parts.every((part) => part.count !== undefined));
      if (edge.ways.length === 0) edge.ways.push({ parts: [] });
      // The first derivation should not show an error that another one avoids.
      const faultsOf = (way) => way.parts.reduce((sum, part) => sum + part.faults, 0);
      // In a weighted grammar, the cheapest is first already.
      if (edge.cost === undefined) {
        edge.ways.sort((a, b) => isBest(b) - isBest(a) || faultsOf(a) - faultsOf(b) || compareParts(a, b));
      }
      edge.faults = Math.min(MOST_NODES, faultsOf(edge.ways[0]) + (edge.errors ? 1 : 0));
      edge.count = 0n;
      for (const way of edge.ways) {
        way.first = edge.count;
        edge.count += way.parts.reduce((product, part) => product * part.count, 1n);
      }
      for (const user of edge.users) if (--user.uncounted === 0) ready.push(user);
    }
  }
}

const wayOf = ({ edge, index }) => edge.ways.findLast((way) => way.first <= index);

// Active edges leave no trace: the passive edges that they took are the daughters.
function daughtersOf(node) {
  const daughters = [];
  for (let rest = node; rest; ) {
    const way = wayOf(rest);
    const [active, passive] = way.parts;
    const [index, weight] = [rest.index - way.first, rest.weight];
    if (passive) {
      const daughter = { edge: passive, index: index / active.count, weight: weight * active.count, role: way.role };
      // An inline phrase has no node of its own.
      const inner = way.role === "inline" ? daughtersOf(daughter).reverse() : [];
      daughters.push(...(inner.length > 0 ? inner : [daughter]));
    }
    rest = active && { edge: active, index: index % active.count, weight };
  }
  return daughters.reverse();
}

// Gives each root its `daughters`, down to the words. Returns all the nodes, mothers first.
function growTrees(roots) {
  const nodes = [...roots];
  for (const node of nodes) {
    node.daughters = nodes.length < MOST_NODES ? daughtersOf(node) : [];
    nodes.push(...node.daughters);
  }
  markChains(nodes);
  return nodes;
}

// A chain is a phrase that grows a piece at a time: each `link` is the first or last daughter of one with its label.
function markChains(nodes) {
  const chained = new Set();
  for (const node of nodes.toReversed()) {
    const { edge } = node;
    const isLink = (daughter) =>
      daughter?.edge.label === edge.label && !edge.active && spanLength(daughter.edge) < spanLength(edge);
    node.link = [node.daughters[0], node.daughters.at(-1)].find(isLink);
    node.chainLength = 1 + (node.link?.chainLength ?? 0);
    if (node.chainLength >= SHORTEST_CHAIN) chained.add(edge.label);
  }
  for (const node of nodes) {
    if (!chained.has(node.edge.label)) node.link = undefined;
    if (node.link) node.link.isLink = true;
  }
}

// The inner links of a chain, and the pieces that they took in, from left to right.
function flattenChain(node) {
  const [links, pieces] = [[], []];
  for (let link = node; link; link = link.link) {
    if (link !== node) links.push(link);
    pieces.push(...link.daughters.filter((daughter) => daughter !== link.link));
  }
  return { links, pieces: pieces.sort((a, b) => a.edge.start - b.edge.start || a.edge.stop - b.edge.stop) };
}

// The report's edges, span by span, that of the best analysis first. Then come those with the fewest errors, since
// theirs are the errors reported, and among them the latest, since it may have the others under it.
function reportSpans(sentence) {
  const reported = sentence.edges.filter((edge) => edge.reported);
  const isRoot = (edge) => Number(sentence.bestRoots.has(edge.number));
  const byErrors = (a, b) => errorCodes(a).length - errorCodes(b).length || b.number - a.number;
  reported.sort((a, b) => isRoot(b) - isRoot(a) || (a.cost ?? 0) - (b.cost ?? 0) || byErrors(a, b));
  return [...Map.groupBy(reported, (edge) => edge.start).values()].sort((a, b) => a[0].start - b[0].start);
}

// An analysis is one tree over each span of the report.
function analysisOf(sentence, number) {
  const roots = [];
  let weight = 1n;
  for (const edges of reportSpans(sentence)) {
    const count = edges.reduce((sum, edge) => sum + edge.count, 0n);
    let [index, place] = [(number / weight) % count, 0];
    while (index >= edges[place].count) index -= edges[place++].count;
    roots.push({ edge: edges[place], index, weight });
    weight *= count;
  }
  const nodes = growTrees(roots);
  for (const edge of sentence.edges) edge.role = undefined;
  for (const { edge, role } of nodes) edge.role = role;
  return { number, count: weight, nodes, nodeOfEdge: new Map(nodes.map((node) => [node.edge, node])) };
}

// A declarative grammar's input edge says no more than its word does, and needs no arc.
const isBareWord = (edge) => edge.from.length === 0 && featuresOf(edge).get("word.cat") === "word";
