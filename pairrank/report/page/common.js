// Users' text reaches the page only as text nodes and values, so it is never read as markup.
const element = (id) => document.getElementById(id);
const DIGITS = new Map([..."0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ-_"].map((digit, k) => [digit, k]));

/** Turns the columns of packing.py into arrays, wherever they are in a value. */
function unpacked(value) {
  if (value === null || typeof value !== "object") return value;
  if (typeof value.packed !== "string" || !Array.isArray(value.form)) {
    for (const key of Object.keys(value)) value[key] = unpacked(value[key]);
    return value;
  }
  const [length, width, least, step, divisor, missing] = value.form;
  return Array.from({ length }, (_, k) => {
    let steps = 0;
    for (let at = k * width; at < (k + 1) * width; at += 1) steps = 64 * steps + DIGITS.get(value.packed[at]);
    return steps === missing ? null : (least + step * steps) / divisor;
  });
}

const data = unpacked(JSON.parse(element("data").textContent));
const { words } = data;
const DAY = 86400000;

const folded = (text) =>
  text.toLowerCase().normalize("NFKD").replace(/\p{M}/gu, "").replace(/[^\0-\x7f]/g, (letter) => data.search.letters[letter] ?? letter).trim();
const sentence = (text) => text.charAt(0).toUpperCase() + text.slice(1);
const spoken = (label) => label.replaceAll("_", " ");
const percent = (share, digits = 0) => (share === null ? "" : `${(100 * share).toFixed(digits)}%`);
/** As `chance` in cli/cells.py. */
function chanceText(share) {
  const whole = Math.floor(100 * share + 0.5 + 1e-9);
  return share === null ? "" : whole > 99 ? ">99%" : whole < 1 ? "<1%" : `${whole}%`;
}
const decimal = (value) => value.toFixed(data.scale.digits).replace(/^-(?=[0.]+$)/, "").replace("-", "−");
const signed = (value) => (/^(−|[0.]+$)/.test(decimal(value)) ? "" : "+") + decimal(value);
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
  node.append(...children.flat(2).filter((child) => child || child === 0));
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

const placesInViews = new WeakMap();

/** The columns that hold an entity's figures in a type, and its place in them. */
function figuresOf(entity, type, column, variant = data) {
  const view = variant.by_type[type];
  if (!view?.[column]) return [variant.overall, entity];
  if (!placesInViews.has(view)) placesInViews.set(view, new Map(view.order.map((other, k) => [other, k])));
  return [view, placesInViews.get(view).get(entity)];
}

/** An entity's score: that in the type, if there are such. It is undefined in a type never played. */
function scoreOf(entity, type, variant) {
  const [view, k] = figuresOf(entity, type, "score", variant);
  if (k === undefined) return undefined;
  return { score: view.score[k], low: view.low[k], high: view.high[k], se: view.se[k], unit: view.unit, average: view.p_average[k], above: view.p_above[k] };
}

/** The ends of a scale that holds these scores' ranges, and its origin. */
const extentOf = (scores) => [Math.min(data.scale.origin, ...scores.map((s) => s.low)), Math.max(data.scale.origin, ...scores.map((s) => s.high))];

function rangeBar({ score, low, high }, [least, most]) {
  const x = (value) => percent(0.04 + (0.92 * (value - least)) / (most - least || 1), 1);
  return shape(
    "svg",
    { class: "bar", role: "img" },
    shape("title", {}, rangeText({ low, high }) || decimal(score)),
    shape("line", { class: "zero", x1: x(data.scale.origin), x2: x(data.scale.origin), y1: -3, y2: 17 }),
    shape("line", { class: "interval", x1: x(low), x2: x(high), y1: 7, y2: 7 }),
    shape("circle", { cx: x(score), cy: 7, r: 4 }),
  );
}
