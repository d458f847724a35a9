// The panels that tell of tasks. Each function returns what its panel shows.

const KEPT_TASKS = {
  fruitful: "The steps are the tasks that built a new edge, and those of the best derivation.",
  best: "The steps are the tasks of the best derivation.",
};

function operationRow(operation) {
  const reason = operation.reason && html("span", { className: "reason" }, operation.reason);
  const row = html(
    "button",
    { className: `operation ${operation.outcome}`, onclick: () => revealSource(operation) },
    `${operation.line}: ${operation.text} → ${operation.outcome}`,
    reason,
  );
  row.style.paddingLeft = `${Math.min(operation.depth, 10)}em`;
  return row;
}

function builtRow(sentence, built) {
  const edge = sentence.byNumber.get(built.edge);
  return edge && html("p", {}, built.new === "true" ? "Builds " : "Builds again ", edgeButton(edge));
}

function taskPanel(sentence, step) {
  const task = sentence.tasks[step - 1];
  if (!task) return [note(sentence.tasks.length ? "No task has run yet. ▶ runs the first." : "No tasks are recorded.")];
  const [active, passive] = [task.active, task.passive].map((number) => sentence.byNumber.get(number));
  const rows = task.children
    .slice(0, MOST_LISTED)
    .map((event) =>
      event.tag === "operation" ? operationRow(event) : event.tag === "built" && builtRow(sentence, event),
    );
  return [
    html(
      "p",
      {},
      `Step ${step} of ${sentence.tasks.length}, task ${task.number}: `,
      edgeButton(active),
      " meets ",
      edgeButton(passive),
    ),
    ...rows,
    task.children.length > MOST_LISTED && note("--log has the rest of this task."),
    KEPT_TASKS[sentence.keptTasks] && note(KEPT_TASKS[sentence.keptTasks]),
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
        operation.outcome === "fails" && !operation.text.startsWith("end of "),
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
