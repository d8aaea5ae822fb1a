// The table sorts and filters plain objects and draws one page of them, so its size hardly matters.
const shortlist = (() => {
  const FIRST_PAGE = 15;
  const NEXT_PAGE = 100;
  const table = element("ranking-table");
  const headers = [...table.tHead.rows[0].cells];
  let order = { key: "rank", sign: 1 };
  let asked, rows, shown, isUsual;

  function recordIn(entity, fits) {
    if (asked.narrows && played) {
      const chosen = played.of(entity).filter(fits);
      if (!chosen.length) return { games: 0 };
      return { ...recordOf(chosen), series: data.overall.series && new Set(chosen.map(played.series)).size };
    }
    const [view, k] = figuresOf(entity, asked.topic?.type, "games");
    return { games: view.games[k], wins: view.wins[k], series: view.series?.[k] };
  }

  /** The rows that fit the question, ranked among themselves. A search keeps those ranks. */
  function choose() {
    asked = question();
    const [kind, fewest, search] = ["kind", "fewest", "search"].map((id) => element(id).value);
    const [fits, type] = [played && fitting(asked), asked.topic?.type];
    // Past experience counts in a shortlist, unless the scores claim to be today's.
    const byActivity = data.active_since !== null && !search && asked.since === undefined && (data.moves_in_time || !asked.narrows);
    let idle = 0;
    rows = [];
    for (const entity of asked.problem ? [] : data.by_type[type]?.order ?? data.order) {
      if (entity === asked.against || (kind && data.kinds[entity] !== element("kind").selectedIndex - 1)) continue;
      const { games, wins, series } = recordIn(entity, fits);
      if (games + 1e-9 < Number(fewest) || (asked.narrows && !games)) continue;
      const last = data.last[entity];
      if (byActivity && last !== null && last < data.active_since) {
        idle += 1;
        if (!element("idle").checked) continue;
      }
      rows.push({ entity, games, series, last, rank: rows.length + 1, won: games ? wins / games : 0, ...scoreOf(entity, type) });
    }
    isUsual = !asked.narrows && asked.against === undefined && !asked.problem && rows.length === data.usual.size && kind === data.usual.kind;
    element("idle-choice").hidden = !idle;
    element("idle-text").textContent = `Include ${count(idle)} not seen since ${isoDay(data.active_since)}`;
    explain();
    sort();
  }

  function explain() {
    const { topic, against, problem, text, narrows } = asked;
    const kind = element("kind").value;
    const who = kind === data.usual.kind ? (rows.length === 1 ? words.entity : words.entities) : `of ${kind === "" ? "all kinds" : `kind ${kind}`}`;
    tell("question-problem", problem);
    tell("answer", !problem && `${count(rows.length)} ${who}${narrows ? ` with ${words.contests} ${text}` : ""}`);
    const scores = data.by_type[topic?.type]?.score ? `Scores are for this ${words.type}.` : `Scores rest on all ${words.contests}.`;
    const level = asked.side === undefined && data.has_sides ? ", when neither has the advantage" : "";
    const opponent = against !== undefined && `Chances and meetings are against ${data.names[against]}${level}.`;
    tell("type-note", topic?.note && `${topic.note} `, narrows && `The counts are of such ${data.counted}. ${scores} `, opponent);
    const close = rows.filter((row) => row.high >= rows[0].low && row.low < row.high).length - 1;
    const overlap = close > 0 && `The order is not sure: the likely range of the first overlaps with ${close === 1 ? "that of one other" : `those of ${count(close)} others`}.`;
    const first = rows.slice(0, 10);
    const thin = first.filter((row) => row.games <= 1).length;
    const experience = narrows && thin > 0 && ` Of the first ${first.length}, ${thin} had only one such ${words.contest}: “Fewest ${data.counted}” asks for more.`;
    tell("leaders-note", isUsual ? data.usual.note : overlap, experience);
  }

  function valueOf(row, key) {
    if (key === "name") return sortable()[row.entity];
    if (key === "chance") return (row.chance ??= chanceAgainst(row.entity, asked));
    if (key === "best") return data.usual.p_best[row.entity] ?? 0;
    return (key === "settled" ? data.overall.settled[row.entity] : row[key]) ?? -Infinity;
  }

  function sort() {
    const absent = {
      average: asked.against !== undefined,
      best: !isUsual || !data.usual.p_best,
      chance: asked.against === undefined,
      series: !rows.some((row) => row.series && row.series !== row.games),
      settled: !data.overall.settled,
      last: data.cautions.newest === null,
    };
    if (absent[order.key]) order = { key: "rank", sign: 1 };
    const { key, sign } = order;
    rows.sort((x, y) => sign * ascending(valueOf(x, key), valueOf(y, key)) || (key === "score" ? -sign : 1) * (x.rank - y.rank));
    for (const header of headers.filter((cell) => cell.dataset.key)) {
      header.hidden = Boolean(absent[header.dataset.key]);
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
    const extent = extentOf(page);
    table.tBodies[0].replaceChildren(...page.map((row) => drawRow(row, extent)));
    table.hidden = !shown;
    const nothing = asked.problem ? "" : "Nothing found. Try fewer words, or other filters.";
    element("count").textContent = found.length ? `Showing ${count(shown)} of ${count(found.length)}` : nothing;
    element("more").hidden = shown === found.length;
    offerPlace();
    drawPicked();
  }

  /** A search looks in names alone, which someone who types a place does not expect. */
  function offerPlace() {
    const typed = folded(element("search").value);
    for (const field of typed ? placeFields : []) {
      const { key, values } = data.contests.places[field.dataset.place];
      const value = values.find((text) => folded(text) === typed);
      if (value === undefined) continue;
      const onclick = () => {
        [field.value, element("search").value] = [value, ""];
        field.closest("details")?.setAttribute("open", "");
        field.focus();
        field.dispatchEvent(new Event("input", { bubbles: true }));
      };
      return tell("place-hint", "A search looks in names. ", make("button", { type: "button", className: "plain", onclick }, `Show those with the ${key} ${value}`));
    }
    return tell("place-hint");
  }

  function drawRow(row, extent) {
    const { entity } = row;
    const contents = {
      rank: () => count(row.rank),
      name: () => profileLink(entity),
      score: () => decimal(row.score),
      range: () => rangeBar(row, extent),
      ends: () => rangeText(row),
      average: () => percent(row.average),
      games: () => count(row.games),
      series: () => count(row.series),
      won: () => percent(row.won),
      settled: () => percent(data.overall.settled[entity]),
      best: () => chanceText(valueOf(row, "best")),
      last: () => make("span", { className: isStale(row.last) ? "stale" : "" }, isoDay(row.last).slice(0, data.moves_in_time ? 7 : 4)),
      chance: () => [make("b", {}, chanceText(valueOf(row, "chance"))), played && make("small", {}, meetingsText(entity, asked.against))],
      pick: () => pickBox(entity),
    };
    return make("tr", {}, headers.map(({ dataset, hidden, className }) => {
      const cell = make("td", { hidden, className }, !hidden && contents[dataset.key ?? dataset.part]());
      if (dataset.short) cell.dataset.label = dataset.short;
      return cell;
    }));
  }

  const isStale = (day) => day !== null && data.cautions.newest - day >= 365.25 * data.cautions.stale_years;

  function pickBox(entity) {
    const onchange = ({ target }) => {
      const others = address.state.picked.filter((other) => other !== entity);
      address.state.picked = target.checked ? [...others, entity] : others;
      address.write();
      drawPicked();
    };
    const box = make("input", { type: "checkbox", value: entity, onchange, ariaLabel: `Compare ${data.names[entity]}` });
    return make("label", {}, box);
  }

  function drawPicked() {
    const { picked } = address.state;
    for (const box of table.querySelectorAll("input")) {
      box.checked = picked.includes(Number(box.value));
      box.disabled = !box.checked && picked.length >= data.most_picked;
    }
    const onclick = () => {
      address.state.picked = [];
      address.write();
      drawPicked();
      element("search").focus({ preventScroll: true });
    };
    element("picked").hidden = !picked.length;
    element("picked").replaceChildren(
      make("span", {}, picked.map((entity) => data.names[entity]).join(" · ")),
      picked.length > 1 ? linkTo({ beside: true }, { className: "button", id: "compare" }, "Set side by side") : make("small", {}, "Tick one or two more."),
      make("button", { type: "button", className: "plain", onclick }, "Clear"),
    );
  }

  for (const header of headers.filter((cell) => cell.dataset.key)) {
    header.addEventListener("click", () => {
      const { key } = header.dataset;
      const usual = key === "rank" || key === "name" ? 1 : -1;
      order = { key, sign: key === order.key ? -order.sign : usual };
      sort();
    });
  }
  element("more").addEventListener("click", () => {
    const next = shown;
    draw(shown + NEXT_PAGE);
    table.tBodies[0].rows[next].querySelector("a, input")?.focus({ preventScroll: true });
  });
  return { choose, drawPicked };
})();
