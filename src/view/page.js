// What is shown and chosen, and how the page follows when that changes.

// More arcs than this make the page slow, and cannot be read.
const MOST_ARCS = 6000;
const LANE_HEIGHTS = [22, 19, 16, 14];
// A finger needs this much, however tall that makes the chart.
const TOUCH_LANE_HEIGHT = 28;
const LEAST_PANEL_HEIGHT = 270;

const data = JSON.parse(byId("data").textContent);
let state;
// The category that the user last asked for.
let wantedCategory = "";

async function readSources() {
  const { roots, elements } = await unpack(data.sources);
  for (const source of elements[roots.sources]?.children ?? []) sources.set(source.file, source.content.split("\n"));
  categories = roots.categories;
}

async function openSentence(index) {
  byId("sentence").selectedIndex = index;
  byId("previous").disabled = index === 0;
  byId("next").disabled = index === data.sentences.length - 1;
  document.body.ariaBusy = true;
  const unpacked = await unpack(document.querySelectorAll("script.sentence")[index].textContent);
  // The user may have gone on to another meanwhile.
  if (byId("sentence").selectedIndex !== index) return;
  keepInAddress(data.sentences[index].number);
  const sentence = readSentence(unpacked, data.sentences[index], data.vertexOffset);
  countDerivations(sentence);
  const analysis = analysisOf(sentence, 0n);
  state = { sentence, analysis, arcs: [], chosen: null, pair: {}, words: null, step: 0, isStepping: false };
  byId("step").max = sentence.tasks.length;
  byId("span").value = "";
  ["edge-title", "variants", "structure", "derivation", "chart"].forEach((id) => fill(id, []));
  fill("remarks", remarksOf(sentence, analysis));
  showSource();
  showTask();
  showWhy();
  layOut();
  const edge = firstOfInterest();
  if (edge) choose(edge);
  // The user has not chosen it, so it is no half of a meeting.
  state.pair = {};
  showMeeting();
  byId("chart").scrollTop = 0;
  document.querySelector(".word.faulty")?.closest(".row").scrollIntoView({ block: "nearest" });
  if (edge?.change) revealArc(".chosen");
  if (byId("tasks").checkVisibility()) stepTo(1);
  document.body.ariaBusy = false;
}

function keepInAddress(number) {
  try {
    const hash = `#sentence=${number}`;
    if (location.hash !== hash) history.replaceState(null, "", hash);
  } catch {
    // A page in a notebook's frame has no address of its own.
  }
}

// The place in the list of the sentence that the address names, or -1.
const indexInAddress = () => data.sentences.findIndex(({ number }) => location.hash === `#sentence=${number}`);

// The smallest difference, else the smallest phrase with the first error, else the longest edge of the analysis.
function firstOfInterest() {
  const edges = state.arcs.map((arc) => arc.edge);
  const finding = findingsOf(state.sentence).find((mark) => mark.isOfGrammar);
  const smallest = (edges) => edges.sort((a, b) => spanLength(a) - spanLength(b))[0];
  return (
    smallest(edges.filter((edge) => edge.change)) ??
    (finding && edgeOfMark(state.sentence, state.analysis, finding)) ??
    state.analysis.nodes.map((node) => node.edge).sort((a, b) => spanLength(b) - spanLength(a))[0]
  );
}

// Which edges the controls ask for, and whether the analysis is drawn beside them.
function readFilters() {
  const [rule, feature, span] = ["rule", "feature", "span"].map((id) => byId(id).value.trim());
  const [first = 1, last = Infinity] = (span.match(/\d+/g) ?? []).map(Number);
  const [passive, active, onlyChanges] = ["show-passive", "show-active", "only-changes"].map((id) => byId(id).checked);
  const isUnfolded = (edge) => (edge.active ? active : passive);
  if (!rule && !feature && !span && !onlyChanges) {
    // A changed passive edge brings many changed active ones with it.
    const hasPassiveChange = state.sentence.edges.some((edge) => edge.change && !edge.active);
    const isTellingChange = (edge) => edge.change && !(edge.active && hasPassiveChange);
    // With no derivation to lead down to the words, all their readings are drawn.
    const isReading = (edge) => !state.sentence.hasDerivations && !edge.active && spanLength(edge) === 1;
    return { hasAnalysis: true, isWanted: (edge) => isUnfolded(edge) || isTellingChange(edge) || isReading(edge) };
  }
  const isWanted = (edge) =>
    (isUnfolded(edge) || (!passive && !active)) &&
    (edge.change || !onlyChanges) &&
    first <= edge.start + 1 &&
    edge.stop + 1 <= last &&
    (!rule || hasRule(edge, rule)) &&
    (!feature || hasFeature(edge, feature));
  return { hasAnalysis: false, isWanted };
}

// The edges that are drawn whatever the filters say: those that the panels tell of.
function edgesInHand() {
  const task = state.isStepping && state.sentence.tasks[state.step - 1];
  const built = task ? children(task, "built").map((event) => state.sentence.byNumber.get(event.edge)) : [];
  return [state.chosen, state.pair.active, state.pair.passive, ...built].filter(Boolean);
}

// One arc for each group that has an edge to show.
function arcsToDraw() {
  const { sentence, analysis } = state;
  const { hasAnalysis, isWanted } = readFilters();
  const arcs = new Map();
  const add = (edge, edges, links = []) => {
    const isAnalysed = analysis.nodeOfEdge.has(edge);
    if (!arcs.has(edge.group)) arcs.set(edge.group, { edge, edges, links, isAnalysed, rank: Number(edge.number) });
  };
  if (hasAnalysis) {
    const isFolded = !byId("show-chains").checked && !byId("show-passive").checked;
    analysis.nodes.forEach((node, index) => {
      if ((isFolded && node.isLink) || isBareWord(node.edge)) return;
      add(node.edge, node.edge.group, isFolded ? flattenChain(node).links.map((link) => link.edge) : []);
      // A mother lies over a daughter of her own length, though she may be the older edge.
      arcs.get(node.edge.group).rank = -index - 1;
    });
  }
  const wanted = [...Map.groupBy(sentence.edges.filter(isWanted), (edge) => edge.group).values()];
  state.hasMoreArcs = wanted.length > MOST_ARCS;
  for (const edges of wanted.sort((a, b) => spanLength(a[0]) - spanLength(b[0])).slice(0, MOST_ARCS)) {
    const telling = edges.find((edge) => analysis.nodeOfEdge.has(edge));
    add(telling ?? edges[0], hasAnalysis ? edges[0].group : edges);
  }
  const joints = new Set([...arcs.values()].flatMap((arc) => arc.links));
  for (const edge of edgesInHand()) {
    if (joints.has(edge) || arcs.has(edge.group)) continue;
    add(edge, edge.group);
    arcs.get(edge.group).isInHand = true;
  }
  return [...arcs.values()].sort((a, b) => a.edge.start - b.edge.start || a.edge.stop - b.edge.stop || a.rank - b.rank);
}

// Wraps the words to the window, and gives the chart the height that it needs, as far as the panels can spare it.
function layOut() {
  const chart = byId("chart");
  const style = getComputedStyle(chart);
  const room = chart.clientWidth - parseFloat(style.paddingLeft) - parseFloat(style.paddingRight);
  state.rows = layOutRows(state.sentence, state.analysis.nodes, Math.max(room, 100));
  redraw();
  fitHeight();
}

function fitHeight() {
  const chart = byId("chart");
  const { scrollTop } = chart;
  const available = Math.max(120, innerHeight - chart.offsetTop - LEAST_PANEL_HEIGHT);
  chart.style.height = `${available}px`;
  const needed = () => [...chart.children].reduce((sum, row) => sum + row.offsetHeight, 8);
  const lanes = matchMedia("(pointer: coarse)").matches ? [TOUCH_LANE_HEIGHT] : LANE_HEIGHTS;
  for (const lane of lanes) {
    chart.style.setProperty("--lane", `${lane}px`);
    if (needed() <= chart.clientHeight) break;
  }
  // The spare lanes are for the edges that get chosen, so that the panels do not move under the pointer.
  chart.style.height = `${Math.min(available, needed() + 2 * lanes[0])}px`;
  chart.scrollTop = scrollTop;
  centreSource();
}

function redraw() {
  const { sentence, analysis } = state;
  state.arcs = arcsToDraw();
  keepingFocus(() => {
    const rows = drawChart(sentence, state.rows, state.arcs);
    fill("chart", rows.length > 0 ? rows : [note(sentence.failure ?? "This chart has no words.")]);
    const { number, count } = analysis;
    const name = sentence.count === "0" || sentence.failure ? "Partial analysis" : "Analysis";
    fill("analyses", [count > 1n && pager("analysis", name, number, count, showAnalysis)]);
  });
  byId("chains").hidden = !analysis.nodes.some((node) => node.isLink);
  byId("summary").textContent = summaryOf(sentence, state.arcs, state.hasMoreArcs);
  mark();
}

// Draws anew only if an edge in hand has no arc, or an arc was drawn for an edge that is no longer in hand.
function refresh() {
  const inHand = edgesInHand();
  const isDrawn = (edge) => state.arcs.some((arc) => arc.edge.group === edge.group || arc.links.includes(edge));
  const isStale = (arc) => arc.isInHand && !inHand.some((edge) => edge.group === arc.edge.group);
  if (inHand.every(isDrawn) && !state.arcs.some(isStale)) mark();
  else redraw();
}

const isInPair = (edge) => edge === state.pair.active || edge === state.pair.passive;
const isUnbuilt = (edge) => state.isStepping && edge.step > state.step && !isInPair(edge);
const isNew = (edge) => state.isStepping && state.step > 0 && edge.step === state.step;

function mark() {
  const { chosen, pair, words } = state;
  for (const { edge, edges, elements } of state.arcs) {
    for (const element of elements) {
      element.classList.toggle("chosen", edge.group === chosen?.group);
      element.classList.toggle("paired", edge.group === pair.active?.group || edge.group === pair.passive?.group);
      element.classList.toggle("unbuilt", edges.every(isUnbuilt));
      element.classList.toggle("new", edges.some(isNew));
    }
  }
  for (const joint of document.querySelectorAll(".joint")) {
    joint.classList.toggle("chosen", joint.edge === chosen || joint.edge === pair.passive);
    joint.classList.toggle("unbuilt", isUnbuilt(joint.edge));
    joint.classList.toggle("new", isNew(joint.edge));
  }
  for (const word of document.querySelectorAll(".word")) {
    word.ariaSelected = Boolean(words) && words.start <= word.position && word.position < words.stop;
    word.classList.toggle("selected", word.ariaSelected === "true");
  }
  byId("chosen-arc")?.removeAttribute("id");
  document.querySelector("#chart .chosen")?.setAttribute("id", "chosen-arc");
  byId("chart").setAttribute("aria-activedescendant", "chosen-arc");
}

function choose(edge) {
  state.chosen = state.pair[edge.active ? "active" : "passive"] = edge;
  keepingFocus(() => {
    byId("edge-title").textContent = edgeName(edge);
    fill("variants", variantsPanel(edge));
    fill("structure", structurePanel(state.sentence, edge));
    fillDerivation(0n);
    showMeeting();
    refresh();
  });
  revealVariant();
}

// For a choice that the user made.
function chooseAndShow(edge) {
  choose(edge);
  const { active, passive } = state.pair;
  if (active && passive && active.stop === passive.start) showPanel("tasks");
  else if (!document.querySelector("main").dataset.panel || document.querySelector("#why.open")) showPanel("edge");
  revealArc(".chosen");
}

const revealVariant = () => document.querySelector("#variants .chosen")?.scrollIntoView({ block: "nearest" });

// The words stick to the top or the bottom of the chart, and may lie over an arc there.
function revealArc(selector) {
  const parts = [...byId("chart").querySelectorAll(selector)];
  const margin = byId("chart").querySelector(".words")?.offsetHeight ?? 0;
  const view = byId("chart").getBoundingClientRect();
  const isInView = (box) => view.top + margin <= box.top && box.bottom <= view.bottom - margin;
  if (!parts.some((part) => isInView(part.getBoundingClientRect()))) parts[0]?.scrollIntoView({ block: "center" });
}

// An edge of the analysis shows the derivation that it has there.
function fillDerivation(index) {
  let node = state.analysis.nodeOfEdge.get(state.chosen);
  if (!node) [node] = growTrees([{ edge: state.chosen, index, weight: 1n }]);
  keepingFocus(() => fill("derivation", derivationPanel(state.sentence, node)));
  showSourceOfNode(state.sentence, node);
}

function showDerivation(index) {
  const node = state.analysis.nodeOfEdge.get(state.chosen);
  if (node) showAnalysis(state.analysis.number + (index - node.index) * node.weight);
  else fillDerivation(index);
}

function showAnalysis(number) {
  const wasAnalysed = state.analysis.nodeOfEdge.has(state.chosen);
  state.analysis = analysisOf(state.sentence, number);
  // An edge of the former analysis would be drawn across this one.
  if (wasAnalysed && !state.analysis.nodeOfEdge.has(state.chosen)) choose(state.analysis.nodes[0].edge);
  else if (state.chosen) fillDerivation(0n);
  redraw();
  if (byId("chart").scrollHeight > byId("chart").clientHeight) fitHeight();
}

// A wide window shows the first two panels always, and one of the others. A narrow one shows one, or none.
function showPanel(name) {
  const { dataset } = document.querySelector("main");
  dataset.panel = name;
  if (name === "why" || name === "tasks") dataset.side = name;
  for (const part of document.querySelectorAll("section, nav button")) {
    part.classList.toggle("open", name !== "" && name === (part.id || part.dataset.panel));
  }
  centreSource();
  if (state.isStepping && (name === "why" || name === "")) stopStepping();
}

function openTab(name) {
  if (name === "tasks") return stepTo(state.step || 1);
  showPanel(name);
  revealVariant();
}

function showMeeting() {
  // The task that is stepped to tells of its own pair.
  byId("meeting").hidden = byId("meeting").previousElementSibling.hidden = isTaskOfPair();
  fill("meeting", meetingPanel(state.sentence, state.pair));
}

function isTaskOfPair() {
  const task = state.isStepping && state.sentence.tasks[state.step - 1];
  return Boolean(task) && task.active === state.pair.active?.number && task.passive === state.pair.passive?.number;
}

function showTask() {
  byId("step").value = state.step;
  fill("task", taskPanel(state.sentence, state.step));
}

// Stepping also makes the task's two edges the pair, so that they stand out in the chart.
function stepTo(step) {
  const { tasks, byNumber } = state.sentence;
  state.step = Math.max(0, Math.min(step, tasks.length));
  state.isStepping = true;
  const task = tasks[state.step - 1];
  state.pair = { active: byNumber.get(task?.active), passive: byNumber.get(task?.passive) };
  showTask();
  showMeeting();
  showPanel("tasks");
  refresh();
  revealArc(byId("chart").querySelector(".new") ? ".new" : ".paired");
}

function stopStepping() {
  Object.assign(state, { pair: {}, isStepping: false });
  showMeeting();
  refresh();
}

function showWhy() {
  const onWant = (category) => (wantedCategory = category);
  const { sentence, words, analysis } = state;
  fill("why", whyPanel(sentence, words, { mark: words?.mark, want: wantedCategory, onWant, analysis }));
}

// From the word at `anchor` to that at `head`, in either order. `error` is the mark that they were chosen by.
function chooseWords(anchor, head, error) {
  if (state.words?.anchor === anchor && state.words.head === head && state.words.mark === error) return;
  state.words = { anchor, head, mark: error, start: Math.min(anchor, head), stop: Math.max(anchor, head) + 1 };
  showWhy();
  byId("why").scrollTop = 0;
  mark();
}

// Shows its edge, the answer to why it is there, and the line that reported it.
function chooseMark(error) {
  const edge = edgeOfMark(state.sentence, state.analysis, error);
  if (edge) choose(edge);
  chooseWords(error.start, error.stop - 1, error);
  revealWords();
  showSourceOfMark(error);
  showPanel("origin");
}

function revealWords() {
  showPanel("why");
  const word = byId(`word-${state.words.head}`);
  word.focus({ preventScroll: true });
  // The words stick in the window, so it is their row that may be out of sight.
  const row = word.closest(".row");
  if (row.offsetHeight <= byId("chart").clientHeight) row.scrollIntoView({ block: "nearest" });
  else word.scrollIntoView({ block: "nearest" });
}

function filterSpan(words) {
  byId("span").value = spanName(words);
  byId("searches").classList.add("open");
  applyFilters();
}

function applyFilters() {
  // What was in hand would be taken for a match.
  Object.assign(state, { chosen: null, pair: {}, isStepping: false });
  ["edge-title", "variants", "structure", "derivation"].forEach((id) => fill(id, []));
  showSource();
  showMeeting();
  redraw();
  fitHeight();
  const row = byId(`word-${state.words?.start ?? 0}`)?.closest(".row");
  // The shortest edges are next to the words.
  if (row) byId("chart").scrollTop += row.firstChild.getBoundingClientRect().bottom - middleOf(byId("chart"));
}

function middleOf(element) {
  const { top, bottom } = element.getBoundingClientRect();
  return (top + bottom) / 2;
}
