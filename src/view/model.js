// Reads a sentence of the XML export. Its text only ever reaches the page as text nodes.

function parseXml(text) {
  const parsed = new DOMParser().parseFromString(text, "application/xml");
  const fault = parsed.querySelector("parsererror");
  if (fault) parsed.documentElement.setAttribute("failure", `the browser cannot read all of it: ${fault.textContent}`);
  return parsed.documentElement;
}

function children(element, name) {
  const found = [];
  for (let child = element.firstElementChild; child; child = child.nextElementSibling) {
    if (child.tagName === name) found.push(child);
  }
  return found;
}

const fields = (element) => Object.fromEntries([...element.attributes].map(({ name, value }) => [name, value]));
const pairKey = (active, passive) => `${active} ${passive}`;

function readEdge(element) {
  const own = fields(element);
  return {
    ...own,
    start: Number(own.start),
    stop: Number(own.stop),
    active: own.active === "true",
    value: children(element, "value")[0] ?? element,
    frames: children(element, "frame").map(fields),
    from: children(element, "from").map(fields),
    // How many tasks had run when it was built.
    step: 0,
  };
}

function readSentence({ xml, reference }) {
  const root = parseXml(xml);
  const edges = children(root, "edge").map(readEdge);
  const sentence = {
    ...fields(root),
    edges,
    byNumber: new Map(edges.map((edge) => [edge.number, edge])),
    words: children(root, "word").map((word) => word.textContent),
    errors: children(root, "error").map((error) => ({ ...fields(error), message: error.textContent })),
    tasks: children(root, "task"),
    isTruncated: children(root, "truncated").length > 0,
    isDiff: Boolean(reference),
    tasksOfPair: new Map(),
    filteredPairs: new Set(),
  };
  sentence.tasks.forEach((task, index) => {
    const key = pairKey(task.getAttribute("active"), task.getAttribute("passive"));
    if (!sentence.tasksOfPair.has(key)) sentence.tasksOfPair.set(key, []);
    sentence.tasksOfPair.get(key).push(task);
    for (const built of children(task, "built").filter((built) => built.getAttribute("new") === "true")) {
      const edge = sentence.byNumber.get(built.getAttribute("edge"));
      if (edge) Object.assign(edge, { step: index + 1, built });
    }
  });
  for (const filter of root.querySelectorAll('filter[passed="false"]')) {
    sentence.filteredPairs.add(pairKey(filter.getAttribute("active"), filter.getAttribute("passive")));
  }
  if (reference) markChanges(sentence, reference);
  return sentence;
}

function markChanges(sentence, { xml, changes }) {
  const references = children(parseXml(xml), "edge");
  for (const { reference, other, differences } of changes) {
    const before = reference === null ? null : readEdge(references[reference]);
    if (other === null) sentence.edges.push({ ...before, from: [], change: "removed" });
    else Object.assign(sentence.edges[other], { change: before ? "changed" : "added", before, differences });
  }
}

// The passive edges that one way of building an edge took in, from left to right.
function daughters(sentence, link) {
  const found = [];
  while (link && link.role !== "predicted" && found.length <= sentence.edges.length) {
    if (link.role === "joined") found.unshift(sentence.byNumber.get(link.passive));
    const active = sentence.byNumber.get(link.active);
    link = active?.step > 0 || sentence.tasks.length === 0 ? active?.from[0] : null;
  }
  return found.filter(Boolean);
}

// `query` is an atom or an attribute, or a path of attributes with `= atom` after it.
function hasFeature(edge, query) {
  const [path, atom] = query.split("=").map((part) => part.replace(/^[\s'<*&]+|[\s>]+$/g, ""));
  const steps = path.split(/\s+/).reverse();
  const endsPath = (value) =>
    steps.every((step) => value?.getAttribute("name") === step && ((value = value.parentElement), true));
  return [edge.value, ...edge.value.getElementsByTagName("value")].some((value) =>
    atom
      ? value.getAttribute("atom") === atom && endsPath(value)
      : value.getAttribute("atom") === path || endsPath(value),
  );
}

function hasRule(edge, query) {
  const names = [
    edge.label,
    ...edge.from.map((link) => link.rule),
    ...edge.frames.flatMap((frame) => [frame.rule, frame.calls]),
  ];
  return names.some((name) => name?.toLowerCase().includes(query.toLowerCase()));
}
