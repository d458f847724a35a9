// Draws the chart. The words wrap as text does, with passive edges as arcs over each row and active ones under it.
//
// An arc is `{ edge, edges, links, isAnalysed, rank }`: the edge that a click chooses, all that it stands for, the
// inner edges of a folded chain, and its order among arcs of one length.

const NARROWEST_WORD = 30;
const WIDEST_LABEL = 140;
// A row may end this much earlier, if that cuts fewer phrases.
const SHORTEST_ROW = 0.75;

const ruler = document.createElement("canvas").getContext("2d");

function textWidth(text, font) {
  ruler.font = `${font} system-ui, sans-serif`;
  return Math.ceil(ruler.measureText(text).width);
}

// The words' places are fixed for a sentence and a width, so that they stay put whatever is unfolded.
function layOutRows(sentence, nodes, room) {
  const widths = sentence.words.map((word) => Math.max(NARROWEST_WORD, textWidth(word, "600 15px") + 16));
  const cuts = new Float64Array(widths.length + 1);
  for (const { edge } of nodes.filter((node) => !node.isLink && !isBareWord(node.edge))) {
    if (spanLength(edge) === 1 && edge.start < widths.length) {
      const label = textWidth(classes(signedLabel(edge), edge.group.length > 1 && `×${edge.group.length}`), "11px");
      widths[edge.start] = Math.max(widths[edge.start], Math.min(WIDEST_LABEL, label + 16));
    }
    for (let vertex = edge.start + 1; vertex < Math.min(edge.stop, cuts.length); vertex++) cuts[vertex]++;
  }
  for (const error of sentence.marks) {
    for (let vertex = error.start + 1; vertex < Math.min(error.stop, cuts.length); vertex++) cuts[vertex] += 2;
  }
  const x = [0];
  widths.forEach((width, position) => x.push(x[position] + Math.min(width, room)));
  const rows = [];
  for (let start = 0; start < widths.length; start = rows.at(-1).stop) {
    let stop = start + 1;
    while (stop < widths.length && x[stop + 1] - x[start] <= room) stop++;
    if (stop < widths.length) {
      for (let earlier = stop - 1; x[earlier] - x[start] >= SHORTEST_ROW * room; earlier--) {
        if (cuts[earlier] < cuts[stop]) stop = earlier;
      }
    }
    // Room that is left over goes to the labels.
    const stretch = Math.min(1.35, room / (x[stop] - x[start]));
    rows.push({ start, stop, room, x: (vertex) => Math.floor((x[vertex] - x[start]) * stretch) });
  }
  return rows;
}

const overlap = (one, other) => ({ start: Math.max(one.start, other.start), stop: Math.min(one.stop, other.stop) });

const signedLabel = (edge) => classes(spanLength(edge) === 0 && "◦", SIGNS[edge.change], errorSign(edge), edge.label);

function arcLabel(arc, width) {
  const { edge, edges } = arc;
  // Where room is short the name is cut, and the count is not.
  const name = html("span", { className: "name" }, signedLabel(edge));
  const label = html("span", { className: "label" }, name, edges.length > 1 && ` ×${edges.length}`);
  if (arc.isAnalysed && edge.role) {
    if (7 * (label.textContent.length + edge.role.length + 2) < width) label.append(html("i", {}, ` ${edge.role}`));
  } else if (edges.length > 1 && width > 120) {
    const hint = ` ${(arc.differing ??= differingAttributes(edges)).slice(0, 3).join(", ")}`;
    const whole = arc.differing.length > 3 ? `${hint}, …` : hint;
    // The joints of a chain must stay in sight.
    const hasRoom = arc.links.length === 0 && 7 * (label.textContent.length + whole.length) < width;
    if (hasRoom && arc.differing.length > 0) label.append(html("i", {}, whole));
  }
  return label;
}

// A joint stands where an inner edge of the chain ends. The label moves into the gap that is nearest the middle.
function drawJoints(arc, element, row, part) {
  const left = row.x(part.start);
  const stops = [0, row.x(part.stop) - left];
  for (const edge of arc.links) {
    const vertex = edge.start === arc.edge.start ? edge.stop : edge.start;
    if (vertex <= part.start || vertex > part.stop) continue;
    const joint = html("span", { className: "joint", title: edgeName(edge), edge });
    joint.style.left = `${row.x(vertex) - left}px`;
    element.append(joint);
    stops.push(row.x(vertex) - left);
  }
  stops.sort((a, b) => a - b);
  const label = element.firstChild;
  const [width, whole] = [textWidth(label.textContent, "700 11px") + 14, stops.at(-1)];
  const gaps = stops.slice(1).map((stop, index) => ({ size: stop - stops[index], middle: (stop + stops[index]) / 2 }));
  const cost = (gap) => 100 * Math.max(0, width - gap.size) + Math.abs(gap.middle - whole / 2);
  const best = gaps.reduce((best, gap) => (cost(gap) < cost(best) ? gap : best));
  label.style.left = `${best.middle - whole / 2}px`;
}

function drawArc(arc, row, part, lane) {
  const { edge, edges } = arc;
  const width = row.x(part.stop) - row.x(part.start);
  const className = classes(
    "edge",
    edge.active ? "active" : "passive",
    arc.isAnalysed && "analysed",
    edge.reported && "reported",
    edge.isFaulty && "faulty",
    edge.change,
    spanLength(edge) === 0 && "empty",
    arc.positions.start < part.start && "from-before",
    arc.positions.stop > part.stop && "goes-on",
  );
  const name = edges.length > 1 ? `${spanName(edge)} ${edge.label} (${edges.length} edges)` : edgeName(edge);
  const element = html("div", { className, role: "option", ariaLabel: name, title: name, edge }, arcLabel(arc, width));
  element.style.cssText = `left: ${row.x(part.start)}px; width: ${width}px; --at: ${lane}`;
  if (arc.links.length > 0) drawJoints(arc, element, row, part);
  arc.elements.push(element);
  return element;
}

// Gives each arc the lane next to the shorter ones that it overlaps. `arcs` are in order of length.
function drawLanes(arcs, row) {
  const heights = new Uint32Array(row.stop - row.start);
  const highest = (lanes) => lanes.reduce((a, b) => Math.max(a, b), 0);
  const holder = html("div", { className: "arcs" });
  for (const arc of arcs) {
    const part = overlap(arc.positions, row);
    if (spanLength(part) <= 0) continue;
    const own = heights.subarray(part.start - row.start, part.stop - row.start);
    const lane = highest(own);
    own.fill(lane + 1);
    holder.append(drawArc(arc, row, part, lane));
  }
  holder.style.setProperty("--lanes", highest(heights));
  return holder;
}

function drawWords(sentence, row) {
  const findings = findingsOf(sentence);
  const words = sentence.words.slice(row.start, row.stop).map((word, index) => {
    const position = row.start + index;
    const className = classes(
      "word",
      findings.some((mark) => mark.start <= position && position < mark.stop) && "faulty",
      sentence.unknown.has(position) && "unknown",
      position >= sentence.knownWords && "guessed",
    );
    const element = html("span", { id: `word-${position}`, className, role: "option", tabIndex: -1, position }, word);
    Object.assign(element.dataset, { start: position + 1, stop: position + 2 });
    element.style.width = `${row.x(position + 1) - row.x(position)}px`;
    return element;
  });
  return html("div", { className: "words" }, words);
}

// A bar runs under an error's words, and its message stands as near their middle as the row allows.
function drawMarks(sentence, row) {
  return sentence.marks.flatMap((mark) => {
    if (mark.start < row.start || mark.start >= row.stop) return [];
    const [left, right] = [row.x(mark.start), row.x(Math.min(mark.stop, row.stop))];
    const bar = html("div", { className: "bar" });
    bar.style.cssText = `margin-left: ${left}px; width: ${right - left}px`;
    const parts = mark.isDropped
      ? [`ucp check drops the grammar's ${mark.code}`]
      : [html("b", {}, mark.code), markText(mark) && ` ${markText(mark)}`];
    const message = html("div", {}, parts);
    const width = Math.min(row.room, textWidth(message.textContent, "13px") + textWidth(mark.code, "13px") / 4);
    message.style.marginLeft = `${Math.max(0, Math.min((left + right - width) / 2, row.room - width))}px`;
    const className = mark.isDropped ? "mark dropped" : "mark error faulty";
    return [html("div", { className, role: "option", tabIndex: 0, mark }, bar, message)];
  });
}

function drawChart(sentence, rows, arcs) {
  for (const arc of arcs) Object.assign(arc, { elements: [], positions: positionsOf(arc.edge, sentence.words.length) });
  const ordered = arcs.toSorted((a, b) => spanLength(a.edge) - spanLength(b.edge) || a.rank - b.rank);
  const [passive, active] = [ordered.filter((arc) => !arc.edge.active), ordered.filter((arc) => arc.edge.active)];
  return rows.map((row) => {
    const [above, below] = [drawLanes(passive, row), drawLanes(active, row)];
    return html("div", { className: "row" }, above, drawWords(sentence, row), drawMarks(sentence, row), below);
  });
}
