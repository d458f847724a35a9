// Unpacks a sentence of the XML export. Its text only ever reaches the page as text nodes.

const MOST_POSITIONS = 20000;

// The reverse of pack.rs. Equal elements are one object, so none knows its parent and none may be changed.
async function unpack(base64) {
  const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  const { roots, order, shapes } = await new Response(stream).json();
  const elements = [];
  const taken = shapes.map(() => 0);
  for (const shape of order) {
    const [tag, ...names] = shapes[shape].names;
    const [distances, content, ...values] = shapes[shape].columns.map((column) => column[taken[shape]]);
    const attributes = Object.fromEntries(names.map((name, index) => [name, values[index]]));
    taken[shape] += 1;
    let place = 0;
    const children = distances.map((distance) => elements[(place += distance)]);
    elements.push({ ...attributes, tag, content, children });
  }
  return { roots, elements };
}

const children = (element, tag) => element.children.filter((child) => child.tag === tag);
const pairKey = (first, second) => `${first} ${second}`;
const spanLength = ({ start, stop }) => stop - start;
const withVertices = (element) => ({ ...element, start: Number(element.start), stop: Number(element.stop) });
const siblingKey = (edge) => `${edge.active} ${edge.start} ${edge.stop} ${edge.label}`;
// Edges of one kind, span and label are drawn as one arc, if its signs are true of them all.
const groupKey = (edge) => `${edge.change} ${errorSign(edge)} ${siblingKey(edge)}`;
const makerKey = (number, { active, passive }) => `${number} ${active} ${passive}`;
const answerKey = ({ start, stop }, flag, name) => `${start} ${stop} ${flag} ${name}`;
// The budget has left its derivations out.
const isBereft = (sentence, edge) => sentence.isExcerpt && edge.from.length === 0 && !edge.isInitial;

function readEdge(element) {
  return {
    ...withVertices(element),
    label: element.label ?? "?",
    active: element.active === "true",
    value: children(element, "value")[0] ?? { children: [] },
    frames: children(element, "frame"),
    from: children(element, "from"),
  };
}

function readSentence({ roots, elements }, entry, vertexOffset) {
  const root = elements[roots.sentence] ?? { failure: "this file has fewer sentences", children: [] };
  const edges = children(root, "edge").map(readEdge);
  const bestNodes = children(root, "best").flatMap((best) => children(best, "node"));
  const sentence = {
    edgeCount: edges.length,
    keptEdges: "all",
    ...roots.details,
    count: root.count,
    failure: root.failure,
    edges,
    byNumber: new Map(edges.map((edge) => [edge.number, edge])),
    bestRoots: new Set(bestNodes.filter((node) => node.depth === "0").map((node) => node.edge)),
    words: children(root, "word").map((word) => word.content),
    unknown: new Set(entry.unknown),
    tasks: children(root, "task"),
    isTruncated: children(root, "truncated").length > 0,
    hasDerivations: edges.some((edge) => edge.creator !== undefined),
    whyCommand: roots.whyCommand,
    answers: elements[roots.answers] && readAnswers(elements[roots.answers]),
  };
  sentence.isExcerpt = sentence.keptEdges !== "all";
  readTasks(sentence, root);
  if (!sentence.hasDerivations) markReport(edges);
  markChanges(sentence, elements[roots.reference] ?? { children: [] }, roots.changes, vertexOffset);
  guessMissingWords(sentence);
  sentence.marks ??= storedMarks(root, sentence.words.length);
  judgeEdges(sentence);
  sentence.siblings = Map.groupBy(edges, siblingKey);
  sentence.siblings.forEach((siblings) => siblings.forEach((edge) => (edge.siblings = siblings)));
  Map.groupBy(edges, groupKey).forEach((group) => group.forEach((edge) => (edge.group = group)));
  return sentence;
}

// The likeliest questions come first.
function readAnswers(root) {
  const answers = root.children.map(withVertices).map((answer) => {
    const flag = answer.error === undefined ? "want" : "error";
    return [answerKey(answer, flag, answer[flag]), answer];
  });
  return new Map(answers);
}

// Gives each edge the `step` at which it is first seen built.
function readTasks(sentence, root) {
  sentence.tasksOfPair = Map.groupBy(sentence.tasks, (task) => pairKey(task.active, task.passive));
  sentence.filteredPairs = new Set();
  sentence.makers = new Map();
  [root, ...sentence.tasks].forEach((task, step) => {
    let operation;
    for (const event of task.children) {
      if (event.tag === "operation") {
        operation = event;
      } else if (event.tag === "filter" && event.passed === "false") {
        sentence.filteredPairs.add(pairKey(event.active, event.passive));
      } else if (event.tag === "built" && sentence.byNumber.has(event.edge)) {
        const [edge, key] = [sentence.byNumber.get(event.edge), makerKey(event.edge, task)];
        edge.step ??= step;
        edge.isInitial ||= task === root;
        // The operation that built an edge is the last one before it.
        if (operation) sentence.makers.set(key, [...(sentence.makers.get(key) ?? []), operation]);
      }
    }
  });
  for (const edge of sentence.edges) edge.step ??= sentence.tasks.length > 0 ? Infinity : 0;
}

// A listing does not mark its report: the longest passive edges from the left.
function markReport(edges) {
  const passive = edges.filter((edge) => !edge.active && spanLength(edge) > 0);
  let taken;
  for (const edge of passive.sort((a, b) => a.start - b.start || b.stop - a.stop)) {
    if (!taken || edge.start >= taken.stop) taken = edge;
    edge.reported = edge.start === taken.start && edge.stop === taken.stop;
  }
}

function markChanges(sentence, root, changes, vertexOffset) {
  const references = children(root, "edge");
  for (const { reference, other, differences } of changes.edges) {
    const before = reference === null ? null : readEdge(references[reference]);
    if (other === null) {
      const [start, stop] = [before.start - vertexOffset, before.stop - vertexOffset];
      sentence.edgeCount++;
      sentence.edges.push({ ...before, start, stop, from: [], reported: false, step: 0, change: "removed" });
    } else {
      Object.assign(sentence.edges[other], { change: before ? "changed" : "added", before, differences });
    }
  }
  sentence.changes = changes;
  sentence.referenceWords = children(root, "word").map((word) => word.content);
}

// A listing has no words, so lemmas stand for them. Where the reference is longer, its words do.
function guessMissingWords(sentence) {
  const { words, edges, referenceWords } = sentence;
  sentence.knownWords = words.length;
  const lemmas = new Map();
  for (const edge of edges.filter((edge) => !edge.active).sort((a, b) => spanLength(a) - spanLength(b))) {
    const lemma = edge.value.children.find((value) => /^(lem|word|char)$/i.test(value.name))?.atom;
    if (lemma && !lemmas.has(edge.start)) lemmas.set(edge.start, lemma);
  }
  const last = edges.reduce((most, edge) => Math.max(most, edge.stop), 0);
  for (let position = words.length; position < Math.min(last, MOST_POSITIONS); position++) {
    words.push(referenceWords?.[position] ?? lemmas.get(position) ?? "·");
  }
}

const wordsOf = (sentence, { start, stop }) => sentence.words.slice(start, stop).join(" ");

function hasRule(edge, query) {
  const names = [
    edge.label,
    ...edge.from.map((link) => link.rule),
    ...edge.frames.flatMap((frame) => [frame.rule, frame.calls]),
  ];
  return names.some((name) => name?.toLowerCase().includes(query.toLowerCase()));
}
