// Chosen entities' scores through time.
const LINE_COLOURS = ["#1f5f9e", "#c8601a", "#2a8a68", "#a8478c", "#8a6d00", "#4b5563"];

/** A plot of those of these entities whose history the page holds, or false if there is none. */
function historyPlot(entities, onRemove) {
  const lines = entities.filter((entity) => data.histories[entity]).map((entity, n) => ({ entity, colour: LINE_COLOURS[n], ...data.histories[entity] }));
  if (!lines.length) return false;
  const width = Math.min(Math.max(document.documentElement.clientWidth - 60, 300), 900);
  const [height, left, bottom] = [Math.min(width * 0.7, 320), 36, 22];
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
  for (const score of ticks(least, most, [0.05, 0.1, 0.25, 0.5, 1, 2, 5, 10], 6)) {
    plot.append(shape("line", { x1: left, x2: width, y1: y(score), y2: y(score) }));
    plot.append(shape("text", { x: left - 6, y: y(score) + 4, "text-anchor": "end" }, String(Number(score.toFixed(2))).replace("-", "−")));
  }
  for (const day of months.map((month) => Date.UTC(Math.floor(month / 12), month % 12) / DAY)) {
    plot.append(shape("text", { x: x(day), y: height - 4, "text-anchor": "middle" }, isoDay(day).slice(0, yearly ? 4 : 7)));
  }
  for (const { day, score, reach, colour } of lines) {
    const points = (sign) => day.map((d, k) => `${x(d).toFixed(1)},${y(score[k] + sign * reach[k]).toFixed(1)}`);
    plot.append(
      shape("polygon", { points: [...points(1), ...points(-1).reverse()].join(" "), fill: colour, opacity: 0.25 / (lines.length + 0.5) }),
      shape("polyline", { points: points(0).join(" "), stroke: colour }),
      shape("circle", { cx: x(day.at(-1)), cy: y(score.at(-1)), r: 3.5, fill: colour }),
    );
  }
  const keys = lines.map(({ entity, colour }) => {
    const remove = onRemove && lines.length > 1 && make("button", { type: "button", className: "plain", ariaLabel: `Remove ${data.names[entity]}`, onclick: () => onRemove(entity) }, "×");
    return make("span", {}, make("i", { style: `background: ${colour}` }), data.names[entity], remove);
  });
  return make("figure", { className: "history" }, plot, make("div", { className: "legend" }, keys));
}

const drawHistory = (() => {
  const field = element("plot");
  if (!field) return () => {};
  const plotted = () => (address.state.plotted ?? data.leaders).slice(-LINE_COLOURS.length);
  const draw = () => tell("history-plot", historyPlot(plotted(), (entity) => show(plotted().filter((other) => other !== entity))));

  function show(entities) {
    address.state.plotted = entities.slice(-LINE_COLOURS.length);
    address.write();
    draw();
    field.focus({ preventScroll: true });
  }

  field.addEventListener("input", () => entityIn(field));
  element("plot-form").addEventListener("submit", (event) => {
    event.preventDefault();
    const { entity, problem } = entityIn(field);
    const lacking = entity !== undefined && !data.histories[entity];
    tell("plot-problem", problem, lacking && `To stay small, this page holds the histories of ${count(Object.keys(data.histories).length)} ${words.entities}, and not that of ${data.names[entity]}.`);
    if (entity === undefined || lacking) return;
    field.value = "";
    show([...plotted().filter((other) => other !== entity), entity]);
  });
  return draw;
})();
