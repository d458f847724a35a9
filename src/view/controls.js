// What the keys, the pointer and the controls do, and the start of the page.

const MOVES = {
  ArrowLeft: -1,
  ArrowUp: -1,
  ArrowRight: 1,
  ArrowDown: 1,
  PageUp: -10,
  PageDown: 10,
  Home: -Infinity,
  End: Infinity,
};

const clamp = (index, length) => Math.max(0, Math.min(index, length - 1));

// Goes through the drawn edges from left to right, and through each edge of an arc.
function moveAmongEdges(distance) {
  const drawn = new Set(state.arcs.flatMap((arc) => [...arc.links.toReversed(), ...arc.edges]));
  const built = [...drawn].filter((edge) => !isUnbuilt(edge));
  const next = built[clamp(built.indexOf(state.chosen) + distance, built.length)];
  if (next) chooseAndShow(next);
}

function moveAmongWords(distance, isExtending) {
  const { words, sentence } = state;
  if (sentence.words.length === 0) return;
  const head = clamp((words?.head ?? state.chosen?.start ?? 0) + distance, sentence.words.length);
  chooseWords(isExtending && words ? words.anchor : head, head);
  revealWords();
}

function moveAmongSentences(distance) {
  const index = byId("sentence").selectedIndex + distance;
  if (index in data.sentences) openSentence(index);
}

const KEYS = {
  "[": () => stepTo(state.step - 1),
  "]": () => stepTo(state.step + 1),
  ",": () => byId("analysis-previous")?.click(),
  ".": () => byId("analysis-next")?.click(),
  p: () => moveAmongSentences(-1),
  n: () => moveAmongSentences(1),
  w: () => moveAmongWords(0, true),
  "/": () => {
    byId("searches").classList.add("open");
    byId("rule").focus();
  },
};

function onKey(event) {
  const { key, target } = event;
  if (key === "Escape") return byId("chart").focus();
  // Ctrl with Alt is AltGr, which a Swedish keyboard needs for brackets.
  if (target.matches("[type=search], [type=text]") || event.metaKey || (event.ctrlKey && !event.altKey)) return;
  if (key in MOVES && target.matches(".word")) moveAmongWords(MOVES[key], event.shiftKey);
  else if (key in MOVES && target.matches("body, #chart")) moveAmongEdges(MOVES[key]);
  else if (key === "Enter" && target.matches(".mark")) chooseMark(target.mark);
  else if (key in KEYS) KEYS[key]();
  else return;
  event.preventDefault();
}

// The word on which the pointer went down, and where a choice from there starts.
let drag = null;

function onPointerDown(event) {
  const word = event.target.closest(".word");
  if (!word || event.button !== 0) return;
  const { words } = state;
  // A finger has no Shift, so a tap after the first extends the choice, and a third starts anew.
  const isExtending = words && (event.shiftKey || (event.pointerType === "touch" && spanLength(words) === 1));
  drag = { pressed: word.position, head: word.position, anchor: isExtending ? words.anchor : word.position };
  // A touch may yet turn out to be scrolling.
  if (event.pointerType !== "touch") chooseWords(drag.anchor, drag.head);
}

function onPointerMove(event) {
  const word = drag && document.elementFromPoint(event.clientX, event.clientY)?.closest(".word");
  if (!word || word.position === drag.head) return;
  if (!event.shiftKey) drag.anchor = drag.pressed;
  drag.head = word.position;
  chooseWords(drag.anchor, drag.head);
}

function onPointerUp(event) {
  if (!drag) return;
  chooseWords(drag.anchor, drag.head);
  drag = null;
  // The click that follows a tap would land on the panel, if that opened now.
  if (event.pointerType === "touch") setTimeout(revealWords, 50);
  else revealWords();
}

function onChartClick({ target }) {
  const [arc, error] = [target.closest(".joint, .edge"), target.closest(".mark")];
  if (arc) chooseAndShow(arc.edge);
  if (error) chooseMark(error.mark);
}

function switchTheme() {
  const { style } = document.documentElement;
  const isDark = style.colorScheme ? style.colorScheme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  style.colorScheme = isDark ? "light" : "dark";
}

function connectControls() {
  document.onkeydown = onKey;
  byId("chart").onpointerdown = onPointerDown;
  document.addEventListener("pointermove", onPointerMove);
  document.addEventListener("pointerup", onPointerUp);
  document.addEventListener("pointercancel", () => (drag = null));
  byId("chart").onclick = onChartClick;
  byId("filters").oninput = applyFilters;
  byId("filters").onsubmit = (event) => event.preventDefault();
  byId("show-searches").onclick = () => byId("searches").classList.toggle("open");
  byId("back").onclick = KEYS["["];
  byId("forward").onclick = KEYS["]"];
  byId("step").oninput = (event) => stepTo(Number(event.target.value));
  byId("previous").onclick = KEYS.p;
  byId("next").onclick = KEYS.n;
  byId("sentence").onchange = (event) => openSentence(event.target.selectedIndex);
  byId("theme").onclick = switchTheme;
  for (const tab of document.querySelectorAll("nav button")) tab.onclick = () => openTab(tab.dataset.panel);
  window.onresize = layOut;
  window.onhashchange = () => indexInAddress() >= 0 && openSentence(indexInAddress());
}

async function start() {
  document.title = `${data.title} - ucp`;
  byId("diff-keys").hidden = !data.isDiff;
  byId("chart").classList.toggle("diff", data.isDiff);
  if (data.sentences.length === 0) return giveUp(`${data.title} has no sentences.`);
  for (const entry of data.sentences) byId("sentence").add(new Option(listEntry(entry)));
  await readSources();
  // A diff opens on the first sentence that differs.
  const firstToDiffer = Math.max(0, data.sentences.findIndex((sentence) => sentence.differs));
  await openSentence(indexInAddress() >= 0 ? indexInAddress() : firstToDiffer);
  connectControls();
}

function giveUp(reason) {
  fill("chart", [note(reason)]);
  document.body.ariaBusy = false;
}

start().catch((error) => {
  giveUp(`The chart cannot be shown: ${error.message}.`);
  console.error(error);
});
