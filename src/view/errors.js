// The marks under the words: what `ucp check` reports, and the grammar's errors that it drops.

const overlaps = (one, other) => one.start < other.stop && other.start < one.stop;
const findingsOf = (sentence) => sentence.marks.filter((mark) => !mark.isDropped);

// The positions that an edge or an error is drawn over. One of no length borrows the word after it, or the last.
function positionsOf({ start, stop }, wordCount) {
  const first = Math.max(0, Math.min(start, wordCount - 1));
  return { start: first, stop: Math.max(first + 1, Math.min(stop, wordCount)) };
}

// A stored chart has only the grammar's errors, and not their lines.
function storedMarks(root, wordCount) {
  return children(root, "error").map((error) => {
    const words = positionsOf(withVertices(error), wordCount);
    return { ...words, code: error.code, message: error.content, isOfGrammar: true, otherCodes: [] };
  });
}

// Triplets lie at `err`, or under its numbered attributes. A weighted grammar may have reported others.
function errorCodes(edge) {
  if (!edge.errors) return [];
  const own = [...featuresOf(edge)].filter(([path]) => /^err( \d+)* code$/.test(path)).map(([, code]) => code);
  return [...own, ...(edge.codes?.split(" ") ?? [])];
}

const hasMark = (sentence, edge, mark) =>
  mark.isOfGrammar && errorCodes(edge).includes(mark.code) && overlaps(positionsOf(edge, sentence.words.length), mark);

// An inline phrase has no arc, so its mother stands for its errors. An edge's first link is its cheapest.
function takeInlineErrors({ edges, byNumber }) {
  if (!edges.some((edge) => edge.codes)) return;
  for (const edge of edges.filter((edge) => !edge.active)) {
    const [parts, codes] = [new Set([edge]), new Set(edge.codes?.split(" "))];
    for (const { from } of parts) {
      const [link] = from;
      if (!link || link.role === "predicted") continue;
      const inline = link.as === "inline" && link.role === "joined" && byNumber.get(link.passive);
      if (inline) errorCodes(inline).forEach((code) => codes.add(code));
      for (const part of [byNumber.get(link.active), inline].filter(Boolean)) parts.add(part);
    }
    if (codes.size > 0) Object.assign(edge, { errors: "true", codes: [...codes].join(" ") });
  }
}

// Only an edge with a finding is red. Any other error is told in brackets.
function judgeEdges(sentence) {
  takeInlineErrors(sentence);
  const findings = findingsOf(sentence);
  for (const edge of sentence.edges.filter((edge) => edge.errors)) {
    edge.isFaulty = !sentence.isChecked || findings.some((mark) => hasMark(sentence, edge, mark));
  }
}

const errorSign = (edge) => edge.errors && (edge.isFaulty ? "!" : "(!)");

// What follows the code. Backquotes stay, as in the output of `ucp check`.
function markText(mark) {
  const others = mark.otherCodes.length > 0 && `read another way, it is \`${mark.otherCodes.join("` or `")}\``;
  return [mark.message, mark.advice, others].filter(Boolean).join("; ");
}

// The smallest edge of the analysis that has it.
function edgeOfMark(sentence, analysis, mark) {
  const edges = analysis.nodes.map((node) => node.edge).filter((edge) => hasMark(sentence, edge, mark));
  return edges.reverse().sort((a, b) => spanLength(a) - spanLength(b))[0];
}
