// What is chosen, and what each control does to it.

const byId = (id) => document.getElementById(id);
const fill = (id, parts) => byId(id).replaceChildren(...parts.filter(Boolean));
const data = JSON.parse(byId("data").textContent);
const sources = new Map(
  children(parseXml(data.sources), "source").map((source) => [
    source.getAttribute("file"),
    source.textContent.split("\n"),
  ]),
);
let state;

function openSentence(index) {
  const sentence = readSentence(data.sentences[index]);
  state = { sentence, shown: [], chosen: null, pair: {}, step: sentence.tasks.length };
  byId("step").max = sentence.tasks.length;
  byId("diff-keys").hidden = !sentence.isDiff;
  byId("chart").classList.toggle("diff", sentence.isDiff);
  ["structure", "derivation", "source"].forEach((id) => fill(id, []));
  redraw();
  fill("meeting", meetingPanel(sentence, {}));
  stepTo(state.step);
  const first =
    state.shown.find((edge) => edge.change) ??
    state.shown.find((edge) => edge.errors && edge.reported) ??
    state.shown.find((edge) => edge.reported);
  if (first) choose(first);
}

function isWanted() {
  const [rule, feature] = ["rule", "feature"].map((id) => byId(id).value.trim());
  const [first = 1, last = Infinity] = (byId("span").value.match(/\d+/g) ?? []).map(Number);
  const [passive, active, onlyChanges] = ["show-passive", "show-active", "only-changes"].map((id) => byId(id).checked);
  return (edge) =>
    (edge.active ? active : passive) &&
    (edge.change || !onlyChanges) &&
    first <= edge.start + 1 &&
    edge.stop + 1 <= last &&
    (!rule || hasRule(edge, rule)) &&
    (!feature || hasFeature(edge, feature));
}

function redraw() {
  const { sentence } = state;
  const { svg, baseline, drawn } = drawChart(
    sentence,
    sentence.edges.filter(isWanted()).sort((a, b) => a.start - b.start || a.stop - b.stop),
  );
  state.shown = drawn;
  fill("chart", [svg]);
  byId("chart").scrollTop = baseline - 0.6 * byId("chart").clientHeight;
  byId("summary").textContent = [
    data.title,
    `${drawn.length} of ${sentence.edges.length} edges`,
    sentence.count && `parses: ${sentence.count}`,
    sentence.errors.length > 0 && `errors: ${sentence.errors.map((error) => error.code).join(", ")}`,
    sentence.isDiff && `differences: ${sentence.edges.filter((edge) => edge.change).length}`,
    sentence.failure && `not parsed: ${sentence.failure}`,
    sentence.isTruncated && "the later tasks are not recorded",
  ]
    .filter(Boolean)
    .join(" · ");
  mark();
}

function mark() {
  for (const edge of state.shown) {
    edge.element.classList.toggle("chosen", edge === state.chosen);
    edge.element.classList.toggle("paired", edge === state.pair.active || edge === state.pair.passive);
    edge.element.classList.toggle("unbuilt", edge.step > state.step);
  }
}

function choose(edge) {
  const { sentence } = state;
  const hadFocus = document.activeElement !== document.body;
  state.chosen = state.pair[edge.active ? "active" : "passive"] = edge;
  byId("edge-title").textContent = edgeName(edge);
  fill("structure", structurePanel(sentence, edge));
  fill("derivation", derivationPanel(sentence, edge));
  fill("meeting", meetingPanel(sentence, state.pair));
  showSource(maker(edge));
  mark();
  // The button that was pressed may be gone now.
  if (hadFocus && document.activeElement === document.body) byId("chart").focus();
  if (!edge.element?.isConnected) return;
  byId("chart").setAttribute("aria-activedescendant", edge.element.id);
  edge.element.lastChild.scrollIntoView({ block: "nearest", inline: "nearest" });
}

function showSource(operation) {
  const lines = sources.get(operation?.file);
  byId("source-title").textContent = operation ? `${operation.rule}, at ${operation.file}:${operation.line}` : "Source";
  fill("source", lines ? sourcePanel(lines, Number(operation.line)) : [note("No recorded rule made this edge.")]);
}

function stepTo(step) {
  const { sentence } = state;
  byId("step").value = state.step = Math.max(0, Math.min(step, sentence.tasks.length));
  fill("task", taskPanel(sentence, state.step));
  mark();
}

// Stepping also makes the task's two edges the pair, so that they stand out in the chart.
function stepAndPair(step) {
  stepTo(step);
  const task = state.sentence.tasks[state.step - 1];
  const edge = (role) => state.sentence.byNumber.get(task?.getAttribute(role));
  state.pair = { active: edge("active"), passive: edge("passive") };
  fill("meeting", meetingPanel(state.sentence, state.pair));
  mark();
}

function move(distance) {
  const built = state.shown.filter((edge) => edge.step <= state.step);
  const next = built[Math.max(0, Math.min(built.indexOf(state.chosen) + distance, built.length - 1))];
  if (next) choose(next);
}

document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") return byId("chart").focus();
  if (event.target.type === "search" || event.metaKey || (event.ctrlKey && !event.altKey)) return;
  const arrows = {
    ArrowLeft: -1,
    ArrowUp: -1,
    ArrowRight: 1,
    ArrowDown: 1,
    PageUp: -10,
    PageDown: 10,
    Home: -Infinity,
    End: Infinity,
  };
  if (event.key in arrows && [document.body, byId("chart")].includes(event.target)) move(arrows[event.key]);
  else if (event.key === "[" || event.key === "]") stepAndPair(state.step + (event.key === "[" ? -1 : 1));
  else if (event.key === "/") byId("rule").focus();
  else return;
  event.preventDefault();
});
byId("chart").onclick = (event) => event.target.closest(".edge") && choose(event.target.closest(".edge").edge);
byId("filters").oninput = redraw;
byId("filters").onsubmit = (event) => event.preventDefault();
byId("back").onclick = () => stepAndPair(state.step - 1);
byId("forward").onclick = () => stepAndPair(state.step + 1);
byId("step").oninput = (event) => stepAndPair(Number(event.target.value));
byId("sentence").onchange = (event) => openSentence(event.target.selectedIndex);
byId("theme").onclick = () => {
  const { style } = document.documentElement;
  const isDark = style.colorScheme ? style.colorScheme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  style.colorScheme = isDark ? "light" : "dark";
};

document.title = `${data.title} - ucp`;
data.sentences.forEach(({ reference }, index) =>
  byId("sentence").add(new Option(`Sentence ${index + 1}${reference?.changes.length ? " (differs)" : ""}`)),
);
openSentence(0);
