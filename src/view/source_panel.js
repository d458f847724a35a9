// The lines of the grammar. A place is `{ file, line }`, with a `rule` or the `text` of a declarative one.

const LINES_AROUND = 15;

const sources = new Map();

// The line that took the last step of a derivation.
function placeOfWay(sentence, edge, { link }) {
  if (!link) return undefined;
  if (link.file) return { file: link.file, line: link.line, rule: link.text ?? link.rule };
  // A stored link has no line, but its task has, if that was recorded. Else its rule is looked up.
  const operations = sentence.makers.get(makerKey(edge.number, link)) ?? [];
  return operations.find((operation) => operation.rule === link.rule) ?? placeOfRule(link.rule);
}

function placeOfRule(rule) {
  for (const [file, lines] of sources) {
    const index = lines.findIndex((text) => /^\s*defrule\s+([^\s{]+)/.exec(text)?.[1] === rule);
    if (index >= 0) return { file, line: index + 1, rule };
  }
}

function sourceLines(lines, line) {
  const startsRule = (text) => /^\s*(defrule|\(define)\s/i.test(text);
  let [first, last] = [Math.min(line, lines.length) - 1, line];
  while (first > Math.max(0, line - LINES_AROUND) && !startsRule(lines[first])) first--;
  while (last < Math.min(lines.length, line + LINES_AROUND) && lines[last].trim() && !startsRule(lines[last])) last++;
  return lines.slice(first, last).map((text, index) => {
    const number = html("span", { className: "note" }, `${first + index + 1}`.padStart(4) + "  ");
    return html("div", { className: first + index + 1 === line ? "marked" : "" }, number, text);
  });
}

function placeLink(place, text = `${place.file}:${place.line}`) {
  const onclick = (event) => {
    event.preventDefault();
    revealSource(place);
  };
  return html("a", { className: "place", href: "#source", onclick }, text);
}

// `absence` stands for a missing place. `through` are the helpers that the line called.
function showSource(place, { absence = "", through = [] } = {}) {
  const lines = sources.get(place?.file);
  const links = through.flatMap((inner, index) => [index > 0 ? ", " : " through ", placeLink(inner, inner.rule)]);
  const title = place ? `${place.rule ?? "Source"}, at ${place.file}:${place.line}` : "Source";
  fill("source-title", [title, links.length > 0 && html("span", { className: "note" }, links)]);
  if (lines) fill("source", sourceLines(lines, Number(place.line)));
  else fill("source", [note(place ? "The page lacks this file." : absence)]);
  centreSource();
}

function showSourceOfNode(sentence, node) {
  const { edge } = node;
  const isKnown = sentence.hasDerivations && edge.change !== "removed" && !isBereft(sentence, edge);
  const absence = isKnown ? "This edge came from the input." : "The page does not have the line that made this edge.";
  showSource(placeOfWay(sentence, edge, wayOf(node)), { absence });
}

function showSourceOfMark(mark) {
  const [place, ...through] = mark.places?.toReversed() ?? [];
  let absence = `No rule set the code ${mark.code}: it came with the input or the code table.`;
  if (!mark.places) absence = "A stored chart does not tell which line reported an error. Give ucp view the sentences.";
  if (!mark.isOfGrammar) absence = `No rule reported ${mark.code} in this chart: ucp check found it by itself.`;
  showSource(place, { absence, through });
}

function centreSource() {
  const [source, marked] = [byId("source"), document.querySelector("#source .marked")];
  if (marked) source.scrollTop = marked.offsetTop - Math.max(0, source.clientHeight - marked.offsetHeight) / 2;
}

function revealSource(place) {
  showSource(place);
  showPanel("origin");
}
