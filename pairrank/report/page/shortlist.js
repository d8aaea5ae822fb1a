// The table sorts and filters plain objects and draws one page of them, so its size hardly matters.
const shortlist = (() => {
  const FIRST_PAGE = 15;
  const NEXT_PAGE = 100;
  const table = element("ranking-table");
  const headers = [...table.tHead.rows[0].cells];
  let order = { key: "rank", sign: 1 };
  let asked, listed, rows, shown;

  function choose() {
    asked = question();
    listed = listing(asked);
    ({ rows } = listed);
    element("idle-choice").hidden = !listed.idle;
    element("idle-text").textContent = `Include ${count(listed.idle)} not seen since ${isoDay(data.active_since)}`;
    element("thin-choice").hidden = !listed.thin;
    element("thin-text").textContent = `Include ${count(listed.thin)} with fewer than ${listed.enough} ${data.judging.unit}`;
    explain();
    sort();
  }

  function explain() {
    const { topic, against, problem, text, narrows, variant } = asked;
    const kind = element("kind").value;
    const who = kind === data.usual.kind ? (rows.length === 1 ? words.entity : words.entities) : `of ${kind === "" ? "all kinds" : `kind ${kind}`}`;
    const judged = listed.thin && !element("thin").checked ? ` with at least ${listed.enough} ${data.judging.unit}` : "";
    tell("question-problem", problem);
    tell("answer", !problem && `${count(rows.length)} ${who}${narrows ? ` with ${words.contests} ${text}` : judged}`);
    const own = [data.by_type[topic?.type]?.score && `this ${words.type}`, variant && `the ${variant.key} ${variant.value}`].filter(Boolean);
    const scores = own.length ? `Scores are for ${own.join(" and ")}, and draw on all ${words.contests}.` : `Scores rest on all ${words.contests}.`;
    const opponent = against !== undefined && `Chances and meetings are against ${sidesText(asked)}`;
    tell("type-note", ...typeNote(asked), ...asked.notes, narrows && `The counts are of such ${data.counted}. ${scores} `, opponent);
    const first = rows.slice(0, 10);
    const thin = first.filter((row) => row.games <= 1).length;
    const experience = narrows && thin > 0 && ` Of the first ${first.length}, ${thin} had only one such ${words.contest}: “Fewest ${data.counted}” asks for more.`;
    tell("leaders-note", listed.isUsual ? data.usual.note : standingNote(rows), experience);
    tell("changes-note", listed.isUsual && data.usual.changes);
  }

  /** What the fields below the question do to the list, since paper does not show them. */
  function filtersText() {
    const [fewest, search] = ["fewest", "search"].map((id) => element(id).value.trim());
    const either = (id, number, who) => number > 0 && `${element(id).checked ? "Includes" : "Leaves out"} ${count(number)} ${who}.`;
    const header = headers.find((cell) => cell.dataset.key === order.key);
    return [
      Number(fewest) > 0 && `Only those with at least ${fewest} ${asked.narrows ? "such " : ""}${data.counted}.`,
      either("thin", listed.thin, `with fewer than ${listed.enough} ${data.judging.unit}`),
      either("idle", listed.idle, `not seen since ${isoDay(data.active_since)}`),
      search && `Only names like “${search}”.`,
      (order.key !== "rank" || order.sign < 0) && `Sorted by “${header.textContent}”, ${order.sign > 0 ? "lowest" : "highest"} first.`,
    ].filter(Boolean).join(" ");
  }

  function valueOf(row, key) {
    if (key === "name") return sortable()[row.entity];
    if (key === "chance") return (row.chance ??= chanceAgainst(row.entity, asked));
    if (key === "best") return data.usual.p_best[row.entity] ?? 0;
    if (key === "change") return data.overall.score_change[row.entity] ?? -Infinity;
    return (key === "settled" ? data.overall.settled[row.entity] : row[key]) ?? -Infinity;
  }

  function sort() {
    const absent = {
      average: asked.against !== undefined,
      above: !data.calculator.errors,
      change: !listed.isUsual || !data.usual.changes,
      best: !listed.isUsual || !data.usual.p_best,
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
    const search = element("search").value.trim();
    const hits = search && !asked.problem ? findEntities(search) : { found: [], same: [] };
    const named = new Set(hits.found);
    const inside = search ? rows.filter((row) => named.has(row.entity)) : rows;
    const ranked = new Set(search ? inside.map((row) => row.entity) : []);
    const outside = [...new Set([...hits.same, ...hits.found])].filter((entity) => !ranked.has(entity));
    const found = [...inside, ...outside.slice(0, limit).map(listed.outside)];
    const total = inside.length + outside.length;
    // The very name that was typed must not be lost among longer ones.
    if (hits.same.length) found.sort((x, y) => hits.same.includes(y.entity) - hits.same.includes(x.entity));
    tell("filters", filtersText());
    tell(
      "search-note",
      hits.loose && `No name holds “${search}”, so these are the nearest. `,
      outside.length > 0 && `${count(outside.length)} found outside this list, and so without a rank.`,
    );
    shown = Math.min(limit, found.length);
    const page = found.slice(0, shown);
    const extent = extentOf(page);
    table.tBodies[0].replaceChildren(...page.map((row) => drawRow(row, extent)));
    table.hidden = !shown;
    const nothing = asked.problem ? "" : "Nothing found. Try fewer words, or other filters.";
    element("count").textContent = total ? `Showing ${count(shown)} of ${count(total)}` : nothing;
    element("more").hidden = shown === total;
    offerPlace();
    drawPicked();
  }

  /** A search looks in names alone, which someone who types a place does not expect. */
  function offerPlace() {
    const typed = element("search").value.trim();
    for (const field of typed ? placeFields : []) {
      const { key, values } = data.contests.places[field.dataset.place];
      const { same: [value], loose } = findValues(typed, key, values);
      if (value === undefined || loose) continue;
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
      rank: () => (row.rank ? make("span", row.tied ? { className: "tied", title: "Tied for first" } : {}, count(row.rank)) : "–"),
      name: () => [profileLink(entity), row.reason && make("small", {}, row.reason)],
      change: () => row.rank && changeOf(entity),
      above: () => chanceText(row.above),
      score: () => decimal(row.score),
      range: () => rangeBar(row, extent),
      ends: () => rangeText(row),
      average: () => percent(row.average),
      games: () => count(row.games),
      series: () => count(row.series),
      won: () => percent(row.won),
      settled: () => percent(data.overall.settled[entity]),
      best: () => row.rank && chanceText(valueOf(row, "best")),
      last: () => make("span", { className: isStale(row.last) ? "stale" : "" }, isoDay(row.last).slice(0, data.moves_in_time ? 7 : 4)),
      chance: () => entity !== asked.against && [make("b", {}, chanceText(valueOf(row, "chance"))), played && make("small", {}, meetingsText(entity, asked.against))],
      pick: () => pickBox(entity),
    };
    return make("tr", {}, headers.map(({ dataset, hidden, className }) => {
      const cell = make("td", { hidden, className }, !hidden && contents[dataset.key ?? dataset.part]());
      if (dataset.short) cell.dataset.label = dataset.short;
      return cell;
    }));
  }

  function changeOf(entity) {
    const { rank_change: { [entity]: places }, score_change: { [entity]: points }, clear_change: { [entity]: clear } } = data.overall;
    if (places === null) return "new";
    const moved = places ? `${places > 0 ? "▲" : "▼"}${count(Math.abs(places))}` : "–";
    return [make(clear ? "b" : "span", {}, `${signed(points)}${clear ? "*" : ""}`), make("small", {}, moved)];
  }

  const isStale = (day) => day !== null && data.cautions.newest - day >= 365.25 * data.cautions.stale_years;

  function pickBox(entity) {
    const onchange = ({ target }) => {
      const others = address.state.picked.filter((other) => other !== entity);
      const isFull = target.checked && others.length >= data.most_picked;
      address.state.picked = target.checked && !isFull ? [...others, entity] : others;
      address.write();
      drawPicked(isFull && `Only ${data.most_picked} fit side by side. Untick one to add ${data.names[entity]}.`);
    };
    const box = make("input", { type: "checkbox", value: entity, onchange, ariaLabel: `Compare ${data.names[entity]}` });
    return make("label", {}, box);
  }

  function drawPicked(problem) {
    const { picked } = address.state;
    for (const box of table.querySelectorAll("input")) box.checked = picked.includes(Number(box.value));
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
      ...(problem ? [make("p", { className: "notice", role: "alert" }, problem)] : []),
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
