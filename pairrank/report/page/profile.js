// One entity's score, and everything that it rests on.
const AVERAGE_HEADER = data.has_draws ? "Average wins (a draw is ½)" : `An average ${words.entity} would have won`;
const besideAverage = ({ wins, draws, expected }) =>
  `${draws ? `${count(wins + draws / 2)} wins with draws as half, where ` : ""}an average ${words.entity} would have won ${expected.toFixed(1)}`;
const typeName = (k) => data.types[played.type(k)];
const backLink = () => linkTo({ profile: null, beside: false }, { className: "back" }, "← Back to the list");
const viewTitle = (text) => make("h2", { tabIndex: -1 }, text);

/** A table that shows its first rows, and all of them on request or on paper. */
function shortened(title, headers, items, rowOf, { first = 6, texts = 1, id = "" } = {}) {
  const block = make("div", { className: "block", id });
  const draw = (limit) => {
    const onclick = () => {
      draw(items.length);
      block.firstChild.focus({ preventScroll: true });
    };
    const more = limit < items.length && make("button", { type: "button", className: "plain all", onclick }, `Show all ${count(items.length)}`);
    const table = grid(headers, items.slice(0, limit).map(rowOf), texts);
    block.replaceChildren(make("h3", { tabIndex: -1 }, title, more && make("small", { className: "on-paper" }, ` (${limit} of ${count(items.length)})`)), table, ...(more ? [more] : []));
  };
  draw(items.length <= first + 2 ? items.length : first);
  return items.length > 0 && block;
}

const drawProfile = (() => {
  function figures(entity) {
    const [score, record] = [scoreOf(entity), recordOf(played.of(entity))];
    const figure = (value, ...caption) => make("div", {}, make("strong", {}, value), make("small", {}, caption));
    const { rank, rank_low: best, rank_high: worst, settled, tied } = data.overall;
    const judged = data.usual.fewest ? ` with at least ${data.usual.fewest} ${data.judging.unit}` : "";
    return make(
      "div",
      { className: "figures" },
      figure(decimal(score.score), "score", rangeText(score) && `, likely ${rangeText(score)}`),
      score.above !== null && figure(chanceText(score.above), "chance to be above average"),
      rank[entity] > 0 && figure(count(rank[entity]), `rank of ${count(data.usual.size)}${judged}`, best[entity] > 0 && `; likely ${count(best[entity])} to ${count(worst[entity])}`, tied[entity] > 0 && rank[entity] > 1 && "; the first is not surely better"),
      !rank[entity] && recordSize(entity) < data.usual.fewest && figure("No rank", `too few ${data.judging.unit} to judge`),
      figure(recordText(record), `${RECORD_HEADER.toLowerCase()}; ${besideAverage(record)}`),
      typeof settled?.[entity] === "number" && figure(percent(settled[entity]), `of its ${words.series} were settled`),
      record.last !== null && figure(isoDay(record.last).slice(0, 7), "last seen"),
    );
  }

  function records(entity) {
    const its = played.of(entity);
    const cells = (record) => [record.value, recordText(record), record.expected.toFixed(1)];
    const table = (by, found, id, first) => shortened(`By ${by}`, [sentence(by), RECORD_HEADER, AVERAGE_HEADER], found, cells, { id, first });
    const types = recordsBy(its, (k) => [played.type(k)]);
    const scored = Boolean(data.by_type[0]?.score);
    const typeCells = (record) => {
      const score = scoreOf(entity, record.value);
      const scoreCell = [decimal(score.score), make("small", {}, rangeText(score))];
      return [...cells({ ...record, value: data.types[record.value] }), ...(scored ? [scoreCell] : [])];
    };
    const typeHeaders = [sentence(words.type), RECORD_HEADER, AVERAGE_HEADER, ...(scored ? ["Score"] : [])];
    const years = recordsBy(its, (k) => (played.day(k) === null ? [] : [isoDay(played.day(k)).slice(0, 4)]));
    const people = (record) => [record.value, recordText(record), isoDay(record.last).slice(0, 4)];
    const opponents = recordsBy(its, played.opponents).map((record) => ({ ...record, value: profileLink(record.value) }));
    const lastHeader = (header) => (data.cautions.newest === null ? "" : header);
    return make(
      "div",
      { className: "blocks" },
      data.types.length > 1 && shortened(`By ${words.type}`, typeHeaders, types, typeCells, { id: "by-type" }),
      data.has_sides && table("side", recordsBy(its, (k) => [sideName(k)]), "by-side"),
      [...played.places].map(([key, valuesOf], n) => table(key, recordsBy(its, valuesOf), `by-place-${n}`, 4)),
      table("year", years.sort((x, y) => ascending(y.value, x.value)), "by-year"),
      shortened(sentence(words.members), ["Name", RECORD_HEADER, lastHeader("Last seen")], recordsBy(its, played.members), people, { id: "members" }),
      shortened("Frequent opponents", ["Name", RECORD_HEADER, lastHeader("Last met")], opponents, people, { id: "opponents" }),
    );
  }

  /** A contest's name, with a link to its record or else to a search for it. */
  function title(k, entity) {
    const [caption, url] = ["title", "url"].map((key) => played.detail(k, key));
    const link = (href, text) => make("a", { href, target: "_blank", rel: "noopener noreferrer" }, text);
    const text = caption || (data.id_note ? `No.\u00a0${played.id(k)}` : played.id(k));
    const parties = !caption && played.detail(k, "parties") && make("small", { className: "parties" }, played.detail(k, "parties"));
    if (/^https?:\/\//i.test(url)) return [link(url, text), parties];
    const facts = { name: (played.members(k)[0] ?? data.names[entity]).replaceAll('"', ""), day: isoDay(played.day(k)) };
    const search = data.search_url.replace(/\{(name|day)\}/g, (_, key) => encodeURIComponent(facts[key]));
    const canSearch = facts.day && /^https:/.test(search) && (data.id_note || caption);
    return [text, canSearch && make("span", { className: "on-screen" }, " · ", link(search, "search")), parties];
  }

  function contests(entity, asked) {
    const every = contestsOf(entity);
    const fits = fitting(asked);
    const [canNarrow, such] = [asked.narrows, every.filter(({ k }) => fits(k))];
    const only = canNarrow && address.state.only;
    const all = only ? such : every;
    const result = (k) => ({ 1: "won", 0.5: "drawn", 0: "lost" })[played.share(k)] ?? `${percent(played.share(k))} won`;
    const times = (k) => (played.weight(k) > 1 ? ` × ${count(played.weight(k))}` : "");
    const subject = (k) => (played.detail(k, "subject") === typeName(k) ? "" : played.detail(k, "subject"));
    const columns = [
      data.cautions.newest !== null && ["Date", ({ k }) => make("time", {}, isoDay(played.day(k)))],
      [sentence(words.contest), ({ k }) => title(k, entity)],
      data.types.length > 1 && [sentence(words.type), ({ k }) => [typeName(k), make("small", {}, subject(k))]],
      data.has_sides && ["Side", ({ k }) => sideName(k)],
      ["Against", ({ opponents }) => [...opponents].flatMap((other, n) => [n > 0 && "; ", profileLink(other)])],
      ["Result", ({ k }) => [make("b", { className: result(k) }, result(k) + times(k)), make("small", {}, spoken(played.detail(k, "origin")))]],
    ].filter(Boolean);
    const heading = all.length === 1 ? `Its one ${words.contest}` : `Its ${count(all.length)} ${words.contests}`;
    const other = only ? `Show all ${count(every.length)}` : `Show just the ${count(such.length)} behind the question`;
    const rowOf = (contest) => columns.map(([, cell]) => cell(contest));
    return [
      canNarrow && (only || (such.length > 0 && such.length < every.length)) && make("p", { className: "on-screen" }, linkTo({ only: !only }, { id: "only" }, other)),
      shortened(only ? `${heading} ${asked.text}` : heading, columns.map(([header]) => header), all, rowOf, { first: 25, texts: columns.length, id: "contests" }),
      data.id_note && all.some(({ k }) => !played.detail(k, "title")) && make("p", { className: "soft" }, data.id_note),
    ];
  }

  function pickButton(entity) {
    const { picked } = address.state;
    const withIt = [...picked.filter((other) => other !== entity), entity];
    if (withIt.length > data.most_picked) return make("small", { className: "on-screen" }, `${data.most_picked} are picked already. Untick one to add this.`);
    const beside = withIt.length > 1;
    return linkTo({ profile: null, picked: withIt, beside }, { className: "back" }, beside ? "Set beside those picked" : "Pick to compare");
  }

  return (name) => {
    const entity = entityByName().get(name);
    if (entity === undefined || !played) {
      const near = played ? findEntities(name).found.slice(0, 10).map((other) => make("li", {}, profileLink(other))) : [];
      return [backLink(), viewTitle(name), make("p", { className: "notice" }, played ? `This page has no ${words.entity} of that name.` : data.no_contests), near.length > 0 && [make("p", {}, "Did you mean:"), make("ul", {}, near)]];
    }
    const asked = question();
    const such = asked.narrows && !asked.problem && recordOf(played.of(entity).filter(fitting(asked)));
    const there = such.games ? `${RECORD_HEADER.toLowerCase()} ${recordText(such)}; ${besideAverage(such)}` : "none";
    return [
      make("div", { className: "pager" }, backLink(), pickButton(entity)),
      viewTitle(name),
      spellingsOf(entity).length > 0 && make("p", { className: "soft", id: "spellings" }, `Also written: ${spellingsOf(entity).join("; ")}`),
      questionLine(asked),
      asked.narrows && make("h3", { id: "overall" }, `Over all its ${words.contests}`),
      figures(entity),
      data.overall.rank[entity] < data.overall.rank_low[entity] && make("p", { className: "soft" }, data.rank_note),
      cautionsOf(entity).map((text) => make("p", { className: "notice caution" }, text)),
      such && make("p", { className: "verdict" }, `${sentence(words.contests)} ${asked.text}: ${there}.`),
      historyPlot([entity]),
      !(address.state.only && asked.narrows) && records(entity),
      otherPlaceNotes(asked).length > 0 && make("p", { className: "soft" }, otherPlaceNotes(asked)),
      played.of(entity).some((k) => played.share(k) % 0.5) && make("p", { className: "soft" }, "A split result counts as its share of a win."),
      contests(entity, asked),
      make("p", { className: "soft" }, `These are past results. They hold whatever helped to bring them about, and promise nothing for the next ${words.contest}.`),
    ];
  };
})();
