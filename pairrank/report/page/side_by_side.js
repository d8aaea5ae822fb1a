// Two or three entities in columns, for the question that was asked.
function drawSideBySide(entities) {
  const asked = question();
  const type = asked.topic?.type;
  const extent = extentOf(entities.map((entity) => scoreOf(entity, type, asked.variant)).filter(Boolean));
  const score = (entity) => {
    const found = scoreOf(entity, type, asked.variant);
    if (!found) return `no such ${words.contest}`;
    return [make("b", {}, decimal(found.score)), make("small", {}, rangeText(found)), rangeBar(found, extent)];
  };
  const record = (test) => (entity) => {
    const found = recordOf(played.of(entity).filter(test));
    return found.games ? [recordText(found), make("small", {}, `average ${found.expected.toFixed(1)}`)] : "none";
  };
  const commonest = (valuesOf) => (entity) => {
    const all = recordsBy(played.of(entity), valuesOf);
    return [all.slice(0, 3).map(({ value, games }) => make("div", {}, `${value} (${count(games)})`)), all.length > 3 && make("small", {}, `and ${count(all.length - 3)} more`)];
  };
  const chance = (entity) =>
    entity !== asked.against && [make("b", {}, chanceText(chanceAgainst(entity, asked))), played && make("small", {}, meetingsText(entity, asked.against))];

  const rows = [
    [data.by_type[type]?.score ? `Score in ${data.types[type]}` : "Score", score],
    data.calculator.errors && ["Chance to be above average", (entity) => chanceText(scoreOf(entity, type, asked.variant)?.above ?? null)],
    asked.against !== undefined && [`Chance against ${data.names[asked.against]}`, chance],
    ...(played ? fromContests() : [[sentence(data.counted), (entity) => count(data.overall.games[entity])]]),
    data.overall.settled && ["Settled", (entity) => percent(data.overall.settled[entity])],
    data.cautions.newest !== null && ["Last seen", (entity) => isoDay(data.last[entity])],
  ].filter(Boolean);

  function fromContests() {
    const every = entities.flatMap(played.of);
    const types = data.types.length > 1 ? recordsBy(every, (k) => [played.type(k)]) : [];
    const listed = [...played.places, [words.members, played.members]].filter(([, valuesOf]) => every.some((k) => valuesOf(k).length));
    return [
      asked.narrows && [`${sentence(words.contests)} ${asked.text}`, record(fitting(asked))],
      [`All ${data.counted}`, record(() => true)],
      ...(data.has_sides ? [0, 1] : []).map((side) => [`On ${words.the_sides[side]}`, record((k) => played.side(k) === side)]),
      ...types.map(({ value }) => [`In ${data.types[value]}`, record((k) => played.type(k) === value)]),
      ...listed.map(([key, valuesOf]) => [sentence(key), commonest(valuesOf)]),
      entities.some((entity) => cautionsOf(entity).length) && ["Take care", (entity) => cautionsOf(entity).map((text) => make("div", { className: "stale" }, text))],
    ];
  }

  const head = make("tr", {}, make("td", {}), entities.map((entity) => make("th", { scope: "col" }, profileLink(entity))));
  const body = rows.map(([label, cell]) => make("tr", {}, make("th", { scope: "row" }, label), entities.map((entity) => make("td", {}, cell(entity)))));
  return [
    make("div", { className: "pager" }, backLink()),
    viewTitle("Side by side"),
    questionLine(asked),
    asked.against !== undefined && make("p", { className: "soft" }, `Chances are against ${sidesText(asked)}`),
    played && make("p", { className: "soft" }, `Records are ${RECORD_HEADER.toLowerCase()}, over what an average ${words.entity} would have won in the same ${words.contests}${data.has_draws ? ", a draw counting as half" : ""}.`),
    make("table", { id: "side-by-side", style: `--columns: ${entities.length}` }, make("thead", {}, head), make("tbody", {}, body)),
    played && otherPlaceNotes(asked).map((note) => make("p", { className: "soft" }, note)),
    historyPlot(entities),
  ];
}
