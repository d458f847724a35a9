// Small parts that the chart and the panels are made of.

const MOST_LISTED = 300;
const SIGNS = { added: "+", removed: "−", changed: "~" };

const byId = (id) => document.getElementById(id);
const fill = (id, parts) => byId(id).replaceChildren(...parts.filter(Boolean));

function html(name, properties, ...parts) {
  const element = Object.assign(document.createElement(name), properties);
  for (const part of parts.flat()) if (part) element.append(part);
  return element;
}

const classes = (...names) => names.filter(Boolean).join(" ");
const note = (text) => html("p", { className: "note" }, text);
const numeral = (number) => {
  const digits = String(number);
  return digits.length > 12 ? `${digits[0]}.${digits[1]}e${digits.length - 1}` : number.toLocaleString("en");
};
const counted = (number, one, many = `${one}s`) => `${numeral(number)} ${Number(number) === 1 ? one : many}`;
const spanName = ({ start, stop }) => `${start + 1}--${stop + 1}`;
const edgeName = (edge) => `${spanName(edge)} ${edge.label} (edge ${edge.number})`;
const edgeClass = (edge) => classes(edge.active ? "active" : "passive", edge.isFaulty && "faulty", edge.change);
const edgeButton = (edge, text = edgeName(edge)) =>
  edge ? html("button", { className: edgeClass(edge), onclick: () => chooseAndShow(edge) }, text) : "an unknown edge";

// Buttons that go round the numbers below `count`. They have ids, so that the focus can stay on them.
function pager(id, name, index, count, goTo) {
  const button = (sign, direction, distance) => {
    const onclick = () => goTo((index + distance + count) % count);
    const ariaLabel = `${name}, ${direction}`;
    return html("button", { id: `${id}-${direction}`, type: "button", ariaLabel, onclick }, sign);
  };
  const place = `${name} ${numeral(index + 1n)} of ${numeral(count)}`;
  return html("span", { className: "pager" }, button("‹", "previous", -1n), button("›", "next", 1n), place);
}

// Redrawing may replace the element that has the focus.
function keepingFocus(change) {
  const focused = document.activeElement;
  change();
  if (!focused.isConnected) (byId(focused.id) ?? byId("chart")).focus({ preventScroll: true });
}
