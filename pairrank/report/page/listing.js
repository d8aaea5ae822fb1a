// Who is listed for a question, in which rank, and why the others are not. As advice/shortlists.py.
const recordSize = (entity) => (data.overall.series ?? data.overall.games)[entity];

/** The shortest record that an opening list takes among these, or 0 if it takes them all. */
function enough(entities) {
  const sizes = entities.map(recordSize).sort((x, y) => y - x);
  const busy = sizes[Math.min(data.judging.busy_place - 1, Math.floor((sizes.length - 1) / 2))];
  const fewest = Math.min(data.judging.enough, Math.ceil(busy / 2));
  return fewest > 1 && sizes.at(-1) < fewest ? fewest : 0;
}

/** The list for a question and the filters below it. No search has a part in this. */
function listing(asked) {
  const [kind, fewest] = ["kind", "fewest"].map((id) => element(id).value);
  const [kindNumber, withIdle, withThin] = [element("kind").selectedIndex - 1, element("idle").checked, element("thin").checked];
  const [fits, type] = [played && fitting(asked), asked.topic?.type];
  const scores = asked.variant ?? data;
  // Past experience counts in a shortlist, unless the scores claim to be today's.
  const byActivity = data.active_since !== null && asked.since === undefined && (data.moves_in_time || !asked.narrows);
  const found = { rows: [], idle: 0, thin: 0, enough: 0 };

  function rowOf(entity) {
    let record;
    if (asked.narrows && played) {
      const chosen = played.of(entity).filter(fits);
      record = { ...recordOf(chosen), series: data.overall.series && new Set(chosen.map(played.series)).size };
    } else {
      const [view, k] = figuresOf(entity, type, "games");
      record = { games: view.games[k] ?? 0, wins: view.wins[k], draws: view.draws[k], series: view.series && (view.series[k] ?? 0) };
    }
    const { games, wins, series } = record;
    const score = scoreOf(entity, type, asked.variant) ?? scoreOf(entity);
    return { entity, games, series, last: data.last[entity], won: games ? wins / games : null, ...score };
  }

  const isIdle = ({ last }) => byActivity && last !== null && last < data.active_since;
  const isOtherKind = (entity) => kind && data.kinds[entity] !== kindNumber;

  /** Why a row is not listed, if it is not. */
  function reason(row) {
    if (isOtherKind(row.entity)) return `of the kind ${element("kind").options[data.kinds[row.entity] + 1].text}`;
    if (asked.narrows && !row.games) return `no such ${words.contest}`;
    if (row.games + 1e-9 < Number(fewest)) return `fewer than ${fewest} ${data.counted}`;
    if (isIdle(row) && !withIdle) return `not seen since ${isoDay(row.last).slice(0, 4)}`;
    if (recordSize(row.entity) < found.enough && !withThin && !isIdle(row)) return `too few ${data.judging.unit} to judge`;
    return row.entity === asked.against ? "the opponent" : undefined;
  }

  const order = asked.problem ? [] : scores.by_type[type]?.order ?? scores.order;
  const able = order.filter((entity) => !isOtherKind(entity)).map(rowOf).filter((row) => row.games + 1e-9 >= Number(fewest) && (row.games || !asked.narrows));
  found.idle = able.filter(isIdle).length;
  const active = able.filter((row) => !isIdle(row)).map((row) => row.entity);
  found.enough = asked.narrows || fewest !== "" ? 0 : enough(active);
  found.thin = active.filter((entity) => recordSize(entity) < found.enough).length;
  found.rows = able.filter((row) => !reason(row));
  found.isUsual = !asked.narrows && asked.against === undefined && found.rows.length === data.usual.size && kind === data.usual.kind &&
    found.rows.every((row) => data.overall.rank[row.entity]);
  const [first] = found.rows;
  found.rows.forEach((row, k) => {
    row.rank = k + 1;
    row.tied = found.isUsual ? Boolean(data.overall.tied[row.entity]) : k > 0 && isTied(first, row, type);
  });
  if (first) first.tied = found.rows.some((row) => row.tied);
  found.outside = (entity) => {
    const row = rowOf(entity);
    return { ...row, reason: reason(row) };
  };
  return found;
}

/** Whether the first is not sure to be better than another. */
function isTied(first, row, type) {
  if (row.se === null || !data.calculator.errors) return false;
  const variance = first.se ** 2 + row.se ** 2 - 2 * row.unit ** 2 * sharedError(first.entity, row.entity, type);
  return first.score - row.score < data.judging.sure * Math.sqrt(Math.max(variance, 0));
}

/** The sentences of `standing_note`. */
function standingNote(rows) {
  if (rows.length < 2 || rows[0].se === null) return false;
  const [above, tied] = [(row) => row.above >= data.judging.probably, (row) => row.tied].map((test) => rows.filter(test).length);
  const who = above > 1 ? `${count(above)} of these are` : `${above ? "One" : "None"} of these is`;
  const leaders = tied ? `The data cannot tell the leaders apart: ${count(tied)} are tied for first (=).` : `${data.names[rows[0].entity]} is clearly first.`;
  return `${who} at least ${percent(data.judging.probably)} sure to be above average. ${leaders}`;
}
