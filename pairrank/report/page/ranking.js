// The table sorts and filters plain objects and draws one page of them, so its size hardly matters.
(() => {
  const FIRST_PAGE = 15;
  const NEXT_PAGE = 100;
  const table = element("ranking-table");
  let order = { key: "rank", sign: 1 };
  let rows, extent, shown;

  const decimal = (value) => value.toFixed(2).replace(/^-(?=0\.00)/, "").replace("-", "−");
  const rangeText = ({ low, high }) => `${decimal(low)} to ${decimal(high)}`;
  const count = (value) => value.toLocaleString("en-US", { maximumFractionDigits: 1 });

  /** The rows that pass the filters, ranked among themselves. A search keeps those ranks. */
  function choose() {
    const [type, kind, fewest] = ["type", "kind", "fewest"].map((id) => element(id).value);
    const view = type === "" ? data.overall : data.by_type[type];
    rows = [];
    view.entity.forEach((entity, k) => {
      const [score, games] = [view.score[k], view.games[k]];
      if (games < Number(fewest) || (kind !== "" && data.kinds[entity] !== Number(kind))) return;
      const reach = view.reach[k];
      const [low, high] = [score - reach, score + reach];
      rows.push({
        entity, score, low, high, games,
        rank: rows.length + 1,
        name: searchable[entity],
        average: view.p_average[k],
        won: games ? view.wins[k] / games : 0,
      });
    });
    element("type-note").hidden = type === "";
    sort();
  }

  function sort() {
    const { key, sign } = order;
    // Folded names sort well enough, and a locale's collator is ten times slower.
    const compare = (x, y) => (x < y ? -1 : x > y ? 1 : 0);
    rows.sort((x, y) => sign * compare(x[key], y[key]) || x.rank - y.rank);
    for (const header of table.querySelectorAll("th[data-key]")) {
      if (header.dataset.key !== key) header.removeAttribute("aria-sort");
      else header.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    }
    draw(FIRST_PAGE);
  }

  function draw(limit) {
    const named = nameFilter(element("search").value);
    const found = rows.filter((row) => named(row.entity));
    shown = Math.min(limit, found.length);
    const page = found.slice(0, shown);
    extent = page.reduce(([min, max], row) => [Math.min(min, row.low), Math.max(max, row.high)], [0, 0]);
    table.tBodies[0].replaceChildren(...page.map(drawRow));
    element("count").textContent = found.length
      ? `Showing ${count(shown)} of ${count(found.length)}`
      : "Nothing found. Try fewer words, or other filters.";
    element("more").hidden = shown === found.length;
  }

  function drawRow(row) {
    const line = document.createElement("tr");
    const cells = [
      [count(row.rank), ""],
      [data.names[row.entity], "name"],
      [decimal(row.score), ""],
      [drawRange(row), "range"],
      [row.low < row.high ? rangeText(row) : "", "roomy soft"],
      [percent(row.average), "roomy"],
      [count(row.games), ""],
      [percent(row.won), "roomy"],
    ];
    for (const [content, className] of cells) {
      Object.assign(line.insertCell(), { className }).append(content);
    }
    return line;
  }

  function drawRange({ score, low, high }) {
    const x = (value) => percent(0.04 + (0.92 * (value - extent[0])) / (extent[1] - extent[0] || 1), 1);
    const picture = shape("svg", { role: "img" });
    picture.append(
      Object.assign(shape("title", {}), { textContent: rangeText({ low, high }) }),
      shape("line", { class: "zero", x1: x(0), x2: x(0), y1: -3, y2: 17 }),
      shape("line", { class: "interval", x1: x(low), x2: x(high), y1: 7, y2: 7 }),
      shape("circle", { cx: x(score), cy: 7, r: 4 }),
    );
    return picture;
  }

  function shape(tag, attributes) {
    const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
    for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
    return node;
  }

  for (const header of table.querySelectorAll("th[data-key]")) {
    header.addEventListener("click", () => {
      const { key } = header.dataset;
      const usual = key === "rank" || key === "name" ? 1 : -1;
      order = { key, sign: key === order.key ? -order.sign : usual };
      sort();
    });
  }
  for (const id of ["type", "kind", "fewest"]) element(id).addEventListener("input", choose);
  element("search").addEventListener("input", () => draw(FIRST_PAGE));
  element("more").addEventListener("click", () => draw(shown + NEXT_PAGE));
  choose();
})();
