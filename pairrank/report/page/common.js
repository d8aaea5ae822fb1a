// Users' text reaches the page only as text nodes and values, so it is never read as markup.
const element = (id) => document.getElementById(id);
const data = JSON.parse(element("data").textContent);
const { words } = data;
const DAY = 86400000;

const folded = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase().trim();
const sentence = (text) => text.charAt(0).toUpperCase() + text.slice(1);
const spoken = (label) => label.replaceAll("_", " ");
const percent = (share, digits = 0) => (share === null ? "" : `${(100 * share).toFixed(digits)}%`);
const chanceText = (share) => (share >= 0.995 ? ">99%" : share < 0.005 ? "<1%" : percent(share));
const decimal = (value) => value.toFixed(2).replace(/^-(?=0\.00)/, "").replace("-", "−");
const counting = new Intl.NumberFormat("en-US", { maximumFractionDigits: 1 });
const count = (value) => counting.format(value);
const isoDay = (day) => (day === null ? "" : new Date(day * DAY).toISOString().slice(0, 10));
const rangeText = ({ low, high }) => (low < high ? `${decimal(low)} to ${decimal(high)}` : "");
const ascending = (x, y) => (x < y ? -1 : x > y ? 1 : 0);

/** A function of no arguments that does its work on first use only. */
function once(work) {
  let result;
  return () => (result ??= work());
}

/** An element. Children that are false or undefined are left out. */
function make(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children.flat().filter((child) => child || child === 0));
  return node;
}

function shape(tag, attributes, ...children) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

/** A table whose first `texts` columns are set as text. Each cell is labelled, for a phone. */
function grid(headers, rows, texts = 1) {
  const className = (column) => (column < texts ? "name" : "");
  const cell = (content, column) => {
    const node = make("td", { className: className(column) }, content);
    node.dataset.label = headers[column];
    return node;
  };
  const head = headers.map((text, column) => make("th", { className: className(column), scope: "col" }, text));
  const body = rows.map((row) => make("tr", {}, row.map(cell)));
  return make("table", {}, make("thead", {}, make("tr", {}, head)), make("tbody", {}, body));
}

/** Shows a paragraph if there is something to say. */
function tell(id, ...content) {
  element(id).replaceChildren(...content.filter(Boolean));
  element(id).hidden = !content.some(Boolean);
}

const placesInTypes = data.by_type.map(({ order }) => once(() => new Map(order.map((entity, k) => [entity, k]))));

/** The columns that hold an entity's figures in a type, and its place in them. */
function figuresOf(entity, type, column) {
  return data.by_type[type]?.[column] ? [data.by_type[type], placesInTypes[type]().get(entity)] : [data.overall, entity];
}

/** An entity's score: that in the type, if there are such. It is undefined in a type never played. */
function scoreOf(entity, type) {
  const [view, k] = figuresOf(entity, type, "score");
  if (k === undefined) return undefined;
  return { score: view.score[k], low: view.low[k], high: view.high[k], average: view.p_average[k] };
}

/** The ends of a scale that holds these scores' ranges, and zero. */
const extentOf = (scores) => [Math.min(0, ...scores.map((s) => s.low)), Math.max(0, ...scores.map((s) => s.high))];

function rangeBar({ score, low, high }, [least, most]) {
  const x = (value) => percent(0.04 + (0.92 * (value - least)) / (most - least || 1), 1);
  return shape(
    "svg",
    { class: "bar", role: "img" },
    shape("title", {}, rangeText({ low, high }) || decimal(score)),
    shape("line", { class: "zero", x1: x(0), x2: x(0), y1: -3, y2: 17 }),
    shape("line", { class: "interval", x1: x(low), x2: x(high), y1: 7, y2: 7 }),
    shape("circle", { cx: x(score), cy: 7, r: 4 }),
  );
}
