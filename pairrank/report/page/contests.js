// The contests as each entity saw them. An appearance is one entity in one game, by its number.
const played = data.contests && (() => {
  const games = data.contests;
  const size = games.entity.length;
  const row = new Int32Array(size);
  const starts = (sizes, first = 0) => {
    const found = new Int32Array(sizes.length + 1).fill(first);
    sizes.forEach((n, k) => { found[k + 1] = found[k] + n; });
    return found;
  };
  const startA = starts(games.sizes_a);
  const onA = (k) => k < startA.at(-1);
  const startB = starts(games.sizes_b, startA.at(-1));
  games.outcome.forEach((_, r) => row.fill(r, startA[r], startA[r + 1]).fill(r, startB[r], startB[r + 1]));

  /** A function from an appearance to its texts in a column, which is by game unless it has sizes. */
  function reader({ values, codes, sizes }) {
    if (!sizes) return (k) => (codes[row[k]] < 0 ? [] : [values[codes[row[k]]]]);
    const start = once(() => starts(sizes));
    return (k) => codes.slice(start()[k], start()[k + 1]).map((code) => values[code]);
  }
  const readers = (columns) => new Map(columns.map((column) => [column.key, reader(column)]));
  const [places, details] = [readers(games.places), readers(games.details)];
  const team = (k, start) => games.entity.slice(start[row[k]], start[row[k] + 1]);
  const byEntity = once(() => {
    const lists = data.names.map(() => []);
    games.entity.forEach((entity, k) => lists[entity].push(k));
    return lists;
  });

  return {
    places,
    members: reader(games.members),
    of: (entity) => byEntity()[entity],
    row: (k) => row[k],
    id: (k) => String(games.id?.[row[k]] ?? row[k] + 1),
    day: (k) => games.day[row[k]],
    type: (k) => games.type[row[k]],
    /** 0 for side a, 1 for side b, and 2 where neither had the advantage. */
    side: (k) => (games.neutral?.[row[k]] ? 2 : Number(!onA(k))),
    share: (k) => (onA(k) ? games.outcome[row[k]] : 1 - games.outcome[row[k]]),
    weight: (k) => games.weight?.[row[k]] ?? 1,
    expected: (k) => games.expected[k] / games.expected_unit,
    series: (k) => games.series?.[row[k]],
    detail: (k, key) => details.get(key)?.(k)[0] ?? "",
    opponents: (k) => team(k, onA(k) ? startB : startA),
  };
})();

/** The name of an appearance's side, which may depend on the contest. */
function sideName(k) {
  const holds = ([key, value]) => played.places.get(key)?.(k).includes(value);
  return words.choices.find(({ side, where }) => side === played.side(k) && where && holds(where))?.name ?? words.sides[played.side(k)];
}

/** A test of whether an appearance fits a question. */
function fitting({ topic, side, since, where }) {
  return (k) =>
    (!topic || (topic.whole && played.type(k) === topic.type) || topic.subjects.includes(played.detail(k, "subject"))) &&
    (side === undefined || played.side(k) === side) &&
    (since === undefined || (played.day(k) !== null && played.day(k) >= since)) &&
    where.every(([key, values]) => played.places.get(key)(k).some((value) => values.includes(value)));
}

/** The weighted record of some appearances. */
function recordOf(appearances) {
  const record = { games: 0, wins: 0, draws: 0, losses: 0, expected: 0, last: null };
  for (const k of appearances) {
    const [weight, share, day] = [played.weight(k), played.share(k), played.day(k)];
    record.games += weight;
    record.expected += weight * played.expected(k);
    if (share === 0.5) record.draws += weight;
    else {
      record.wins += weight * share;
      record.losses += weight * (1 - share);
    }
    if (day !== null && (record.last === null || day > record.last)) record.last = day;
  }
  return record;
}

/** A record for each value that `valuesOf` gives, the most games first. */
function recordsBy(appearances, valuesOf) {
  const groups = new Map();
  for (const k of appearances) {
    for (const value of valuesOf(k)) (groups.get(value) ?? groups.set(value, []).get(value)).push(k);
  }
  const records = [...groups].map(([value, some]) => ({ value, ...recordOf(some) }));
  return records.sort((x, y) => y.games - x.games || ascending(x.value, y.value));
}

const RECORD_HEADER = data.has_draws ? "Won–drawn–lost" : "Won–lost";
const recordText = ({ wins, draws, losses }) => [wins, ...(data.has_draws ? [draws] : []), losses].map(count).join("–");

/** An entity's contests, the newest first, each with the appearances that it has in it. */
function contestsOf(entity) {
  const found = new Map();
  for (const k of played.of(entity)) {
    const key = data.pairings ? `${played.side(k)} ${played.id(k)}` : k;
    if (!found.has(key)) found.set(key, { k, opponents: new Set() });
    for (const opponent of played.opponents(k)) found.get(key).opponents.add(opponent);
  }
  const day = ({ k }) => played.day(k) ?? -Infinity;
  return [...found.values()].sort((x, y) => ascending(day(y), day(x)) || played.row(y.k) - played.row(x.k));
}

/** The warnings of `pairrank profile`, in its words. A browser test holds the two together. */
function cautionsOf(entity) {
  const { mostly, one_sided: oneSided, stale_years: staleYears, newest } = data.cautions;
  const contests = contestsOf(entity);
  const timesBy = (valuesOf) => {
    const times = new Map();
    for (const contest of contests) {
      for (const value of valuesOf(contest)) times.set(value, (times.get(value) ?? 0) + Math.max(played.weight(contest.k), 1));
    }
    return [...times].sort((x, y) => y[1] - x[1] || ascending(x[0], y[0]))[0];
  };
  const [, total] = timesBy(() => ["all"]);
  const part = (n) => `${n === total ? "all" : `${count(n)} of`} its ${count(total)} ${words.contests}`;
  const [opponent, met] = timesBy(({ opponents }) => [...opponents].map((other) => data.names[other]));
  const [series, joined] = timesBy(({ k }) => [played.series(k) ?? -1 - k]);
  const [side, there] = timesBy(({ k }) => [played.side(k)]);
  const found = total === 1 ? [`Its record rests on one ${words.contest}, and so on one opponent and one side.`] : [
    met > mostly * total && `Its record rests on one opponent: ${part(met)} were against ${opponent}.`,
    series >= 0 && joined > mostly * total && `Its record rests on one ${words.one_series}: ${part(joined)} belong to it.`,
    side < 2 && there >= oneSided * total && `Its record rests on one side: ${part(there)} were on ${words.the_sides[side]}.`,
  ];
  const last = played.day(contests[0].k);
  const years = last === null ? 0 : Math.floor((newest - last) / 365.25);
  if (years >= staleYears) {
    found.push(`Its record ended in ${isoDay(last).slice(0, 4)}, ${years} years before the data does. It may have changed since, or be gone.`);
  }
  return found.filter(Boolean);
}
