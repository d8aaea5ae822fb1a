// Chosen entities' scores through time.
const ERAS = "A score compares those who played at one time. Eras cannot be compared: a higher line now does not mean better than then.";

/** An entity's points between two days. */
function historyOf(entity, [from, to]) {
  const { day, score, reach } = data.histories[entity];
  const within = (_, k) => day[k] >= from && day[k] <= to;
  return { day: day.filter(within), score: score.filter(within), reach: reach.filter(within) };
}

/** Each line's first, highest and last value. */
function historyValues(lines) {
  const at = ({ day, score }, k) => [decimal(score[k]), make("small", {}, isoDay(day[k]))];
  const rowOf = (line) => [data.names[line.entity], ...[0, line.score.indexOf(Math.max(...line.score)), line.day.length - 1].map((k) => at(line, k))];
  return make("div", { className: "values" }, grid([sentence(words.entity), "First", "Highest", "Last"], lines.map(rowOf)));
}

/** A plot of these entities between two days, or false if the scores do not move in time. */
function historyPlot(entities, onRemove, days = [-Infinity, Infinity]) {
  if (!Object.keys(data.histories).length) return false;
  const held = entities.filter((entity) => data.histories[entity]);
  const every = held.map((entity, n) => ({ entity, colour: `var(--line-${n + 1})`, ...historyOf(entity, days) }));
  const lines = every.filter(({ day }) => day.length);
  const without = (some, why) => some.length > 0 && make("p", { className: "notice" }, `${why} ${some.map((entity) => data.names[entity]).join("; ")}.`);
  const absent = [
    without(entities.filter((entity) => !held.includes(entity)), "To stay small, this page holds no history of"),
    without(every.filter(({ day }) => !day.length).map(({ entity }) => entity), "Between these dates there is no point of"),
  ];
  if (!lines.length) return make("div", {}, absent);
  const width = Math.min(Math.max(document.documentElement.clientWidth - 60, 300), 900);
  const [height, left, bottom] = [Math.min(width * 0.7, 320), 42, 22];
  const ends = (values) => [Math.min(...values), Math.max(...values)];
  const [first, last] = ends(lines.flatMap(({ day }) => day));
  const [least, most] = ends(lines.flatMap(({ score, reach }) => score.flatMap((s, k) => [s - reach[k], s + reach[k]])));
  const x = (day) => left + ((width - left - 16) * (day - first)) / (last - first || 1);
  const y = (score) => 8 + ((height - bottom - 12) * (most - score)) / (most - least || 1);
  const ticks = (from, to, steps, wanted) => {
    const step = steps.find((size) => (to - from) / size <= wanted) ?? steps.at(-1);
    const start = Math.ceil(from / step);
    return Array.from({ length: Math.max(Math.floor(to / step) - start + 1, 0) }, (_, k) => (start + k) * step);
  };
  const monthOf = (day) => 12 * new Date(day * DAY).getUTCFullYear() + new Date(day * DAY).getUTCMonth();
  const months = ticks(monthOf(first - 1) + 1, monthOf(last), [1, 3, 6, 12, 24, 60, 120, 240, 600], width / 70);
  const yearly = months.every((month) => month % 12 === 0);
  const plot = shape("svg", { viewBox: `0 0 ${width} ${height}`, class: "plot", role: "img", "aria-label": "Scores through time" });
  for (const score of ticks(least, most, [0.05, 0.1, 0.25, 0.5, 1, 2, 5, 10, 25, 50, 100, 250, 500], 6)) {
    plot.append(shape("line", { x1: left, x2: width, y1: y(score), y2: y(score) }));
    plot.append(shape("text", { x: left - 6, y: y(score) + 4, "text-anchor": "end" }, String(Number(score.toFixed(2))).replace("-", "−")));
  }
  for (const day of months.map((month) => Date.UTC(Math.floor(month / 12), month % 12) / DAY)) {
    plot.append(shape("text", { x: x(day), y: height - 4, "text-anchor": "middle" }, isoDay(day).slice(0, yearly ? 4 : 7)));
  }
  for (const { day, score, reach, colour } of lines) {
    const points = (sign) => day.map((d, k) => `${x(d).toFixed(1)},${y(score[k] + sign * reach[k]).toFixed(1)}`);
    plot.append(
      shape("polygon", { points: [...points(1), ...points(-1).reverse()].join(" "), style: `fill: ${colour}`, opacity: 0.25 / (lines.length + 0.5) }),
      shape("polyline", { points: points(0).join(" "), style: `stroke: ${colour}` }),
      shape("circle", { cx: x(day.at(-1)), cy: y(score.at(-1)), r: 3.5, style: `fill: ${colour}` }),
    );
  }
  const readout = make("p", { className: "soft on-screen readout" }, "Point at the plot to read its values.");
  plot.addEventListener("pointermove", ({ clientX }) => {
    const box = plot.getBoundingClientRect();
    const share = (((clientX - box.left) * width) / box.width - left) / (width - left - 16);
    const now = Math.round(first + (last - first) * Math.min(Math.max(share, 0), 1));
    const known = lines.filter(({ day }) => day[0] <= now);
    const values = known.map(({ entity, day, score }) => `${data.names[entity]} ${decimal(score[day.findLastIndex((d) => d <= now)])}`);
    readout.textContent = `${isoDay(now)}: ${values.join(" · ")}`;
  });
  const keys = every.map(({ entity, colour }) => {
    const remove = onRemove && every.length > 1 && make("button", { type: "button", className: "plain", ariaLabel: `Remove ${data.names[entity]}`, onclick: () => onRemove(entity) }, "×");
    return make("span", {}, make("i", { style: `background: ${colour}` }), data.names[entity], remove);
  });
  return make("figure", { className: "history" }, plot, make("div", { className: "legend" }, keys), readout, absent, historyValues(lines),
    make("figcaption", {}, `From ${isoDay(first)} to ${isoDay(last)}. ${ERAS}`));
}

const drawHistory = (() => {
  const field = element("plot");
  if (!field) return () => {};
  const plotted = () => address.state.plotted ?? data.leaders;
  const dayIn = (id, otherwise) => (element(id).value ? Date.parse(element(id).value) / DAY : otherwise);
  const days = () => [dayIn("from", -Infinity), dayIn("to", Infinity)];
  const draw = () => tell("history-plot", historyPlot(plotted(), (entity) => show(plotted().filter((other) => other !== entity)), days()));

  function show(entities) {
    address.state.plotted = entities;
    tell("plot-problem");
    address.write();
    draw();
    field.focus({ preventScroll: true });
  }

  field.addEventListener("input", () => entityIn(field));
  element("plot-form").addEventListener("submit", (event) => {
    event.preventDefault();
    const { entity, problem } = entityIn(field);
    const lacking = entity !== undefined && !data.histories[entity];
    const others = plotted().filter((other) => other !== entity);
    const isFull = entity !== undefined && !lacking && others.length >= MOST_LINES;
    tell("plot-problem", problem, isFull && `The plot holds ${MOST_LINES} lines. Remove one to add ${data.names[entity]}.`, lacking && `To stay small, this page holds the histories of ${count(Object.keys(data.histories).length)} ${words.entities}, and not that of ${data.names[entity]}.`);
    if (entity === undefined || lacking || isFull) return;
    field.value = "";
    show([...others, entity]);
  });
  return draw;
})();
