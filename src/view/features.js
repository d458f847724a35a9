// An edge's structure as a list of paths, to search in and to tell edges apart by.

// Maps each path that leads to an atom, to nil or to a shared value, such as `head lem`, to what is there.
function featuresOf(edge) {
  if (edge.features) return edge.features;
  const [features, pathOfId] = [new Map(), new Map()];
  const pending = [{ path: "", value: edge.value }];
  while (pending.length > 0) {
    const { path, value } = pending.pop();
    if (value.id) pathOfId.set(value.id, path);
    if (value.ref) features.set(path, `<${pathOfId.get(value.ref)}>`);
    else if (value.children.length === 0 && (path || value.atom)) features.set(path, value.atom ?? "nil");
    for (const inner of value.children.toReversed()) {
      pending.push({ path: path ? `${path} ${inner.name}` : inner.name, value: inner });
    }
  }
  return (edge.features = features);
}

// `query` is an atom or an attribute, or a path of attributes with `= atom` after it.
function hasFeature(edge, query) {
  const [wanted, atom] = query.split("=").map((part) => part.replace(/^[\s'<*&]+|[\s>]+$/g, "").replace(/\s+/g, " "));
  return [...featuresOf(edge)].some(([path, value]) =>
    atom
      ? value === atom && ` ${path}`.endsWith(` ${wanted}`)
      : value === wanted || ` ${path} `.includes(` ${wanted} `),
  );
}

// The features in which some of these edges differ, as a map from path to value for each edge.
// Active edges with equal structures differ in where they wait.
function differingFeatures(edges) {
  const all = edges.map((edge) => {
    const stack = edge.frames.map((frame) => (frame.line ? `${frame.rule}:${frame.line}` : frame.rule));
    return new Map([...featuresOf(edge), ["(waits at)", stack.join(" in ")], ["(filter)", edge.filter ?? ""]]);
  });
  const paths = new Set(all.flatMap((features) => [...features.keys()]));
  const differing = new Set([...paths].filter((path) => all.some((own) => own.get(path) !== all[0].get(path))));
  return all.map((features) => new Map([...features].filter(([path]) => differing.has(path))));
}

// The outermost attributes under which the edges differ.
function differingAttributes(edges) {
  const paths = differingFeatures(edges).flatMap((features) => [...features.keys()]);
  return [...new Set(paths.map((path) => (path.startsWith("(") ? path : path.split(" ")[0])))];
}
