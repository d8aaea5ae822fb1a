// The user's question, from its fields.
const placeFields = [...document.querySelectorAll("#ranking input[data-place]")];

function question() {
  const [side, type, since] = ["side", "type", "since"].map((id) => element(id).value);
  const places = placeFields.map((field) => {
    const { key, values } = data.contests.places[field.dataset.place];
    return { key, ...valuesIn(field, key, values) };
  });
  const opponent = entityIn(element("against"));
  const asked = {
    topic: data.topics.find(({ option }) => option === type),
    side: side ? element("side").selectedIndex - 1 : undefined,
    since: since ? Date.UTC(Number(since), 0) / DAY : undefined,
    where: places.filter(({ values }) => values).map(({ key, values }) => [key, values]),
    against: opponent.entity,
    problem: [...places, opponent].find(({ problem }) => problem)?.problem,
  };
  asked.narrows = Boolean(asked.topic || side || since || asked.where.length);
  asked.text = [
    asked.topic && `in ${asked.topic.label}`,
    side && `on ${words.the_sides[asked.side]}`,
    ...asked.where.map(([key, values]) => `with ${key} ${values.join(" or ")}`),
    since && `since ${since}`,
  ].filter(Boolean).join(", ");
  return asked;
}

/** An entity's expected share against the question's opponent. With no side, neither has the advantage. */
function chanceAgainst(entity, { topic, side, where, against }) {
  const context = where.filter(([, values]) => values.length === 1).map(([key, values]) => [key, values[0]]);
  const [a, b] = side === 1 ? [against, entity] : [entity, against];
  const { win, draw } = chances(a, b, topic?.type, side === undefined, context);
  return side === 1 ? 1 - win - draw / 2 : win + draw / 2;
}

function meetingsText(entity, against) {
  const { games, wins } = recordOf(played.of(entity).filter((k) => played.opponents(k).includes(against)));
  return games ? `won ${count(wins)} of ${count(games)}` : "never met";
}
