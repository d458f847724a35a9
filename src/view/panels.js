// The panels under the chart. Each function returns what its panel shows.

const DEEPEST_TREE = 12;
const DEEPEST_MATRIX = 40;
const MOST_LISTED = 300;

function html(name, properties, ...parts) {
  const element = Object.assign(document.createElement(name), properties);
  element.append(...parts.flat().filter(Boolean));
  return element;
}

const note = (text) => html("p", { className: "note" }, text);
const edgeButton = (edge, text = edgeName(edge)) =>
  html("button", { className: edgeClass(edge), onclick: () => choose(edge) }, text);

function matrix(value, depth = 0) {
  const { id, ref, atom } = fields(value);
  const arcs = children(value, "value");
  const rows = () => arcs.flatMap((arc) => [html("span", {}, arc.getAttribute("name")), matrix(arc, depth + 1)]);
  const content =
    arcs.length > 0
      ? depth < DEEPEST_MATRIX
        ? html("span", { className: "matrix" }, rows())
        : "…"
      : (atom ?? (!ref && html("span", { className: "nil" }, "nil")));
  return html("span", { className: "value" }, (id ?? ref) && html("span", { className: "tag" }, id ?? ref), content);
}

function structurePanel(sentence, edge) {
  const errors = edge.errors
    ? sentence.errors.filter((error) => edge.start <= error.start && error.stop <= edge.stop)
    : [];
  return [
    ...errors.map((error) =>
      html("p", { className: "faulty" }, `${error.code}${error.message && ": "}${error.message}`),
    ),
    edge.change &&
      html(
        "p",
        { className: edge.change },
        { added: "Not in the reference.", removed: "Only in the reference.", changed: "Differs from the reference:" }[
          edge.change
        ],
      ),
    ...(edge.differences ?? []).map((difference) => html("p", { className: "changed" }, difference)),
    edge.active && note(`Waits in ${edge.label}${edge.filter ? `, with the filter ${edge.filter}` : ""}.`),
    matrix(edge.value),
    ...(edge.before ? [note("In the reference:"), matrix(edge.before.value)] : []),
  ];
}

function tree(sentence, edge, link, budget, depth = 0) {
  const parts = daughters(sentence, link);
  const below =
    parts.length === 0
      ? [html("span", { className: "tree" }, sentence.words.slice(edge.start, edge.stop).join(" ") || "ε")]
      : depth >= DEEPEST_TREE || (budget.nodes -= parts.length) < 0
        ? [html("span", { className: "tree" }, "…")]
        : parts.map((part) =>
            tree(sentence, part, part.step > 0 || sentence.tasks.length === 0 ? part.from[0] : null, budget, depth + 1),
          );
  return html(
    "span",
    { className: "tree" },
    edgeButton(edge, edge.label),
    html("span", { className: "daughters" }, below),
  );
}

function derivationPanel(sentence, edge) {
  if (edge.creator === undefined || edge.change === "removed")
    return [note("Only an XML export tells the derivations of its edges.")];
  const draw = (index) => tree(sentence, edge, edge.from[index], { nodes: MOST_LISTED });
  const holder = html("div", {}, draw(0));
  const ways = edge.from
    .slice(0, MOST_LISTED)
    .map(
      (link, index) => new Option(`Way ${index + 1} of ${edge.from.length}: edges ${link.active} and ${link.passive}`),
    );
  const onchange = (event) => holder.replaceChildren(draw(event.target.selectedIndex));
  return [ways.length > 1 && html("select", { ariaLabel: "Derivation", onchange }, ways), holder];
}

// The operation that built an edge is the last one before it.
function maker(edge) {
  let before = edge.built;
  while (before && before.tagName !== "operation") before = before.previousElementSibling;
  return before && fields(before);
}

function sourcePanel(lines, line) {
  const startsRule = (text) => /^\s*(defrule|\(define)\s/i.test(text);
  let [first, last] = [line - 1, line];
  while (first > Math.max(0, line - 15) && !startsRule(lines[first])) first--;
  while (last < Math.min(lines.length, line + 15) && lines[last].trim() && !startsRule(lines[last])) last++;
  return lines
    .slice(first, last)
    .map((text, index) =>
      html(
        "div",
        { className: first + index + 1 === line ? "marked" : "" },
        html("span", { className: "note" }, `${first + index + 1}`.padStart(4) + "  "),
        text,
      ),
    );
}

function operationRow(operation) {
  const own = fields(operation);
  const reason = own.reason && html("span", { className: "reason" }, own.reason);
  const row = html(
    "button",
    { className: `operation ${own.outcome}`, onclick: () => showSource(own) },
    `${own.line}: ${own.text} → ${own.outcome}`,
    reason,
  );
  row.style.paddingLeft = `${Math.min(own.depth, 10)}em`;
  return row;
}

function builtRow(sentence, built) {
  const edge = sentence.byNumber.get(built.getAttribute("edge"));
  return edge && html("p", {}, built.getAttribute("new") === "true" ? "Builds " : "Builds again ", edgeButton(edge));
}

function taskPanel(sentence, step) {
  const task = sentence.tasks[step - 1];
  if (!task) return [note(sentence.tasks.length ? "The initial chart: no task has run." : "No tasks are recorded.")];
  const own = fields(task);
  const [active, passive] = [own.active, own.passive].map((number) => sentence.byNumber.get(number));
  const rows = [...task.children]
    .slice(0, MOST_LISTED)
    .map((event) =>
      event.tagName === "operation" ? operationRow(event) : event.tagName === "built" && builtRow(sentence, event),
    );
  return [
    html(
      "p",
      {},
      `Step ${step} of ${sentence.tasks.length}, task ${own.number}: `,
      edgeButton(active),
      " meets ",
      edgeButton(passive),
    ),
    ...rows,
  ];
}

function outcomeOfMeeting(sentence, active, passive) {
  const key = pairKey(active.number, passive.number);
  if (active.stop !== passive.start)
    return [
      note(`They never meet: the first stops at ${active.stop + 1}, and the second starts at ${passive.start + 1}.`),
    ];
  if (sentence.filteredPairs.has(key))
    return [html("p", { className: "fails" }, `No task: the filter ${active.filter} rejects the passive edge.`)];
  const tasks = sentence.tasksOfPair.get(key);
  if (!tasks || active.change === "removed" || passive.change === "removed")
    return [note("No task of theirs is recorded.")];
  const built = tasks.flatMap((task) => children(task, "built"));
  if (built.length > 0) return built.slice(0, MOST_LISTED).map((event) => builtRow(sentence, event));
  const failures = tasks
    .flatMap((task) => children(task, "operation"))
    .filter(
      (operation) =>
        operation.getAttribute("outcome") === "fails" && !operation.getAttribute("text").startsWith("end of "),
    );
  return [
    html("p", {}, failures.length ? "They built nothing, because:" : "Their task ended without a store or an advance."),
    ...failures.slice(-MOST_LISTED).map(operationRow),
  ];
}

function meetingPanel(sentence, { active, passive }) {
  if (!active || !passive) return [note("Choose an active and a passive edge to see what came of their meeting.")];
  return [
    html("p", {}, edgeButton(active), " and ", edgeButton(passive)),
    ...outcomeOfMeeting(sentence, active, passive),
  ];
}
