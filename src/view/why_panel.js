// What the chart has over the chosen words, what came closest to more, and the command that tells the rest.

const MOST_SHORTER_SPANS = 3;

const hasSpan = (edge, { start, stop }) => edge.start === start && edge.stop === stop;

function edgesOverWords(sentence, words) {
  const groups = [...sentence.groups.values()].filter(([edge]) => hasSpan(edge, words));
  const entry = (group) => {
    const [edge] = group;
    if (group.length === 1) return html("p", {}, edgeButton(edge, edge.label), " ", featureSketch(edge));
    return html("div", {}, html("p", {}, `${edge.label} ×${group.length}`), variantRows(group));
  };
  const [passive, active] = [groups.filter(([edge]) => !edge.active), groups.filter(([edge]) => edge.active)];
  const waiting = counted(active.flat().length, "active edge");
  return html(
    "div",
    { id: "over-words" },
    passive.length > 0 ? passive.slice(0, MOST_LISTED).map(entry) : note("No passive edge spans exactly these words."),
    active.length > 0 && html("details", {}, html("summary", {}, waiting), active.slice(0, MOST_LISTED).map(entry)),
  );
}

function featureSketch(edge) {
  const atoms = edge.value.children.filter((value) => value.atom && value.atom !== edge.label);
  const sketch = atoms.slice(0, 6).map((value) => `${value.name} ${value.atom}`);
  return html("span", { className: "note" }, sketch.join(", "), atoms.length > 6 && ", …");
}

function attemptsOverWords(sentence, words) {
  if (!sentence.attempts) {
    return [note("Stored charts hold no attempts. To see them, give ucp view the sentences and the grammar.")];
  }
  const draw = (attempt) => {
    const lines = attempt.content.split("\n").map((line) => html("div", {}, withLinks(line)));
    return html("div", { className: "attempt" }, lines);
  };
  const within = sentence.attempts.filter(({ start, stop }) => words.start <= start && stop <= words.stop);
  within.sort((a, b) => spanLength(b) - spanLength(a));
  if (within.length === 0) return [note("No failed attempt is recorded for these words.")];
  if (spanLength(within[0]) === spanLength(words)) return within[0].children.map(draw);
  const longest = within.slice(0, MOST_SHORTER_SPANS).map((span) => draw(span.children[0]));
  return [note("None is recorded over all of these words. These got furthest within them:"), ...longest];
}

// Makes each `file:line` of the grammar a link to that line.
function withLinks(text) {
  const names = [...sources.keys()].map((file) => file.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"));
  const parts = text.split(new RegExp(`(${names.join("|")}):(\\d+)`));
  return parts.map((part, index) => {
    if (index % 3 !== 1) return index % 3 === 0 && part;
    const place = { file: part, line: parts[index + 1] };
    const onclick = (event) => {
      event.preventDefault();
      revealSource(place);
    };
    return html("a", { className: "place", href: "#source", onclick }, `${part}:${place.line}`);
  });
}

const shellWord = (word) => (/^[\w.,:/@%+=-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

async function copyCommand(event) {
  const button = event.target;
  getSelection().selectAllChildren(byId("command"));
  try {
    await navigator.clipboard.writeText(byId("command").textContent);
    button.textContent = "Copied";
  } catch {
    // A page may be denied the clipboard. The command is selected for the user to copy.
    button.textContent = document.execCommand("copy") ? "Copied" : "Press Ctrl+C";
  }
}

// Phrases first, since it is mostly one of them that is missing.
function categoriesOf(sentence) {
  const passive = sentence.edges.filter((edge) => !edge.active && !isBareWord(edge));
  const labels = (edges) => edges.map((edge) => edge.label).sort();
  return [...new Set([...labels(passive.filter((edge) => edge.from.length > 0)), ...labels(passive)])];
}

// That of the longest edge within the words, which the user may have expected to be longer.
// Of equally long ones, that of the analysis that is shown.
function likelyCategory(sentence, words, analysis) {
  const rank = (edge) => 2 * spanLength(edge) + Number(analysis.nodeOfEdge.has(edge));
  const isWithin = (edge) => !edge.active && !isBareWord(edge) && words.start <= edge.start && edge.stop <= words.stop;
  return sentence.edges.filter(isWithin).sort((a, b) => rank(a) - rank(b)).at(-1)?.label;
}

function commandForWords(sentence, words, { want, onWant, analysis }) {
  const categories = categoriesOf(sentence);
  const likely = want || likelyCategory(sentence, words, analysis) || categories[0] || "";
  const code = html("code", { id: "command" });
  const field = html("input", { id: "want", type: "text", size: 12, value: likely, spellcheck: false });
  const list = html("select", { id: "categories", ariaLabel: "Categories" });
  categories.forEach((category) => list.add(new Option(category)));
  const copy = html("button", { id: "copy", onclick: copyCommand });
  const update = () => {
    const category = field.value.trim();
    // After a space, `-NONE-` would be read as a flag.
    const flag = `--want${category.startsWith("-") ? "=" : " "}${shellWord(category)}`;
    code.textContent = `${sentence.whyCommand} --span ${spanName(words)} ${flag}`;
    list.value = category;
    copy.textContent = "Copy";
  };
  field.oninput = () => {
    onWant(field.value);
    update();
  };
  list.onchange = () => {
    field.value = list.value;
    field.oninput();
  };
  update();
  const asking = html("div", { id: "asking" }, html("label", {}, "Category ", field), list, copy);
  return [html("h2", {}, "Ask for the whole answer"), asking, code];
}

function whyPanel(sentence, words, question) {
  if (!words) {
    return [
      html("h2", {}, "Choose some words"),
      note("This panel then shows the edges over them, and why there are no others."),
      note("Drag over the words, or click the first and shift-click the last."),
      note("On a touch screen, tap the first and the last. With keys, press w and then Shift and the arrows."),
    ];
  }
  const unfold = html("button", { id: "unfold-words", onclick: () => filterSpan(words) }, "Draw all edges within");
  return [
    html("h2", {}, `${spanName(words)} ${wordsOf(sentence, words)}`),
    edgesOverWords(sentence, words),
    html("p", {}, unfold),
    html("h2", {}, "Closest attempts"),
    html("div", { id: "attempts" }, attemptsOverWords(sentence, words)),
    ...(sentence.whyCommand ? commandForWords(sentence, words, question) : []),
  ];
}
