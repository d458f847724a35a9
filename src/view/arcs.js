// Draws the chart: passive edges as arcs over the words, active ones under them.

const LANE = 15;
const RADIUS = 12;
const MARGIN = 60;
const MOST_VERTICES = 20000;

function shape(name, attributes, ...parts) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  element.append(...parts);
  return element;
}

// Gives each edge the lowest lane above the shorter edges that it overlaps, and returns how many lanes that takes.
// A column is a vertex (even) or the gap after it (odd).
function assignLanes(edges, columns) {
  const heights = new Uint32Array(columns);
  for (const edge of [...edges].sort((a, b) => a.stop - a.start - (b.stop - b.start))) {
    const own =
      edge.start === edge.stop
        ? heights.subarray(2 * edge.start, 2 * edge.start + 1)
        : heights.subarray(2 * edge.start + 1, 2 * edge.stop);
    edge.lane = 1 + own.reduce((a, b) => Math.max(a, b), 0);
    own.fill(edge.lane);
  }
  return heights.reduce((a, b) => Math.max(a, b), 0);
}

const edgeClass = (edge) =>
  [edge.active ? "active" : "passive", edge.reported && "reported", edge.errors && "faulty", edge.change]
    .filter(Boolean)
    .join(" ");
const edgeSpan = (edge) => `${edge.start + 1}--${edge.stop + 1}`;
const edgeName = (edge) => `${edgeSpan(edge)} ${edge.label} (edge ${edge.number})`;

function drawEdge(edge, x, index) {
  const [left, right, sign] = [x[edge.start], x[edge.stop], edge.active ? 1 : -1];
  const [foot, top] = [9 * sign, (10 + edge.lane * LANE) * sign];
  const bend = top - RADIUS * sign;
  const label =
    ({ added: "+ ", removed: "− ", changed: "~ " }[edge.change] ?? "") + (edge.errors ? "! " : "") + edge.label;
  const path =
    left === right
      ? `M${left},${foot}V${top}`
      : `M${left},${foot}V${bend}Q${left},${top} ${left + RADIUS},${top}H${right - RADIUS}Q${right},${top} ${right},${bend}V${foot}`;
  edge.element = shape(
    "g",
    { class: `edge ${edgeClass(edge)}`, id: `shown-${index}`, role: "option", "aria-label": edgeName(edge) },
    shape("path", { d: path }),
    shape("text", { x: (left + right) / 2, y: top }, label.length > 24 ? `${label.slice(0, 23)}…` : label),
  );
  edge.element.edge = edge;
  return edge.element;
}

function drawChart(sentence, edges) {
  const last = Math.min(
    MOST_VERTICES,
    sentence.edges.reduce((most, edge) => Math.max(most, edge.stop), sentence.words.length),
  );
  const drawn = edges.filter((edge) => edge.start >= 0 && edge.start <= edge.stop && edge.stop <= last);
  const x = [MARGIN];
  for (let vertex = 0; vertex < last; vertex++)
    x.push(x[vertex] + Math.max(104, 9.5 * (sentence.words[vertex] ?? "").length + 30));
  // Edges of no length stand on their vertex, so the others start below them.
  const loops = drawn.filter((edge) => edge.active && edge.start === edge.stop);
  const reaching = drawn.filter((edge) => edge.active && edge.start !== edge.stop);
  const loopLanes = assignLanes(loops, 2 * last + 1);
  const below = loopLanes + assignLanes(reaching, 2 * last + 1);
  reaching.forEach((edge) => (edge.lane += loopLanes));
  const above = assignLanes(
    drawn.filter((edge) => !edge.active),
    2 * last + 1,
  );
  const [width, top, height] = [x[last] + MARGIN, 26 + above * LANE, 52 + (above + below) * LANE];
  const svg = shape("svg", { width, height, viewBox: `0 ${-top} ${width} ${height}` });
  // Long arcs go first, so that their legs pass behind the labels of short ones.
  drawn
    .map((edge, index) => [edge, index])
    .sort(([a], [b]) => b.lane - a.lane)
    .forEach(([edge, index]) => svg.append(drawEdge(edge, x, index)));
  x.forEach((at, vertex) => {
    const error = sentence.errors.find((error) => error.start <= vertex && vertex < error.stop);
    svg.append(shape("circle", { cx: at, r: 9 }), shape("text", { x: at }, vertex + 1));
    if (vertex < last)
      svg.append(
        shape(
          "text",
          { x: (at + x[vertex + 1]) / 2, class: error ? "word faulty" : "word" },
          sentence.words[vertex] ?? "",
        ),
      );
  });
  return { svg, baseline: top, drawn };
}
