// The user's question, from its fields.
const placeFields = [...document.querySelectorAll("#ranking input[data-place]")];

/** The scores of their own that these places have, if any. One place can imply another's value. */
const variantOf = (where) =>
  data.variants.find(({ implied_by: implied }) => where.some(([key, values]) => [values].flat().every((value) => implied[key]?.includes(value))));

/** What a side is called where the places have these values. */
function sideWords(side, where) {
  const variant = variantOf(where);
  const holds = ([key, value]) => (variant?.key === key && variant.value === value) || where.some((pair) => pair[0] === key && String(pair[1]) === value);
  const named = words.choices.find((choice) => choice.side === side && choice.where && holds(choice.where));
  return named ?? { name: words.sides[side], the: words.the_sides[side] };
}

/** What these places mean. Several may share a sentence, which is said once. */
const placeNotes = (keys) => [...new Set(keys.map((key) => data.place_notes[key]))].filter(Boolean).map((note) => `${note} `);
const otherPlaceNotes = (asked) => placeNotes([...played.places.keys()]).filter((note) => !asked.notes.includes(note));

function question() {
  const [type, since] = ["type", "since"].map((id) => element(id).value);
  const side = words.choices[element("side").selectedIndex - 1];
  const places = placeFields.map((field) => {
    const { key, values } = data.contests.places[field.dataset.place];
    return { key, ...valuesIn(field, key, values) };
  });
  const opponent = entityIn(element("against"));
  const where = places.filter(({ values }) => values).map(({ key, values }) => [key, values]);
  const asked = {
    topic: data.topics.find(({ option }) => option === type),
    side: side?.side,
    since: since ? Date.UTC(Number(since), 0) / DAY : undefined,
    where: side?.where ? [...where, [side.where[0], [side.where[1]]]] : where,
    against: opponent.entity,
    problem: [...places, opponent].find(({ problem }) => problem)?.problem,
    notes: [opponent.note, ...placeNotes(where.map(([key]) => key))],
  };
  asked.variant = variantOf(asked.where);
  asked.narrows = Boolean(asked.topic || side || since || where.length);
  asked.text = [
    asked.topic && `in ${asked.topic.label}`,
    side && `on ${side.the}`,
    ...where.map(([key, values]) => `with ${key} ${values.join(" or ")}`),
    since && `since ${since}`,
  ].filter(Boolean).join(", ");
  return asked;
}

/** The question's note on its type, in which any other type is a link to the question about that. */
function typeNote({ topic }) {
  if (!topic?.note) return [];
  const other = data.topics.find(({ everyday, type, option }) => !everyday && type !== topic.type && topic.note.includes(`under ${option}`));
  const link = other && linkTo({ profile: null, beside: false, fields: { type: other.option } }, { className: "on-screen" }, `Show ${other.option}.`);
  return [`${topic.note} `, link, link && " "];
}

/** The whole question, for a view that must stand without the list. */
function questionLine(asked) {
  const against = asked.against !== undefined && `against ${data.names[asked.against]}`;
  const text = [asked.text, against].filter(Boolean).join(", ");
  return [
    asked.problem && make("p", { className: "notice" }, `${asked.problem} That part of the question is left out here.`),
    text && make("p", { className: "soft", id: "asked" }, make("b", {}, `The question: ${words.contests} ${text}. `), typeNote(asked), asked.notes),
  ];
}

/** An entity's expected share against the question's opponent. With no side, neither has the advantage. */
function chanceAgainst(entity, { topic, side, where, against }) {
  const context = where.filter(([, values]) => values.length === 1).map(([key, values]) => [key, values[0]]);
  const [a, b] = side === 1 ? [against, entity] : [entity, against];
  const { win, draw } = chances(a, b, topic?.type, side === undefined, context);
  return side === 1 ? 1 - win - draw / 2 : win + draw / 2;
}

/** Which side each has in `chanceAgainst`. */
function sidesText({ side, where, against }) {
  const half = data.has_draws && !data.has_orders ? " A draw counts as half a win." : "";
  if (side !== undefined) return `${data.names[against]} on ${sideWords(1 - side, where).the}.${half}`;
  return `${data.names[against]}${data.has_sides ? ", when neither has the advantage" : ""}.${half}`;
}

function meetingsText(entity, against) {
  const { games, wins, draws } = recordOf(played.of(entity).filter((k) => played.opponents(k).includes(against)));
  return games ? `won ${count(wins)} of ${count(games)}${draws ? `, drew ${count(draws)}` : ""}` : "never met";
}
