// Finding entities and places as a user types them.
const SUGGESTIONS = 30;
const spellingsOf = (entity) => data.spellings[entity] ?? [];
const sortable = once(() => data.names.map(folded));
const searchable = once(() => sortable().map((name, entity) => [name, ...spellingsOf(entity).map(folded)]));
const entityByName = once(() => new Map(data.names.map((name, entity) => [name, entity])));
const busiestFirst = once(() => [...data.order].sort((x, y) => data.overall.games[y] - data.overall.games[x]));

/** A test of whether one of an entity's spellings holds every word of the query. */
function nameFilter(query) {
  const wanted = folded(query).split(/\s+/).filter(Boolean);
  if (!wanted.length) return () => true;
  return (entity) => searchable()[entity].some((name) => wanted.every((word) => name.includes(word)));
}

function offer(field, texts) {
  field.list.replaceChildren(...texts.slice(0, SUGGESTIONS).map((text) => new Option("", text)));
}

/** The entity that a field names, if it names only one. Offers the candidates as it goes. */
function entityIn(field) {
  const typed = field.value.trim();
  const exact = entityByName().get(field.value) ?? entityByName().get(typed);
  if (exact !== undefined && field !== document.activeElement) return { entity: exact };
  const found = busiestFirst().filter(nameFilter(typed));
  offer(field, found.slice(0, SUGGESTIONS).map((entity) => data.names[entity]));
  if (!typed) return {};
  const wanted = folded(typed);
  const alike = found.filter((entity) => searchable()[entity].includes(wanted));
  const entity = exact ?? [alike, found].find((some) => some.length === 1)?.[0];
  if (entity !== undefined) return { entity };
  return { problem: found.length ? `Several names fit “${typed}”. Keep typing, or pick one.` : `No name fits “${typed}”.` };
}

/** Those of a place's values, which have the commonest first, that a field names. */
function valuesIn(field, key, values) {
  const typed = folded(field.value);
  const otherNames = Object.entries(data.value_words[key] ?? {});
  const meaning = (test) => {
    const standFor = otherNames.filter(([name]) => test(folded(name))).map(([, value]) => value);
    return values.filter((value) => test(folded(value)) || standFor.includes(value));
  };
  const holding = typed ? meaning((text) => text.includes(typed)) : values;
  offer(field, holding);
  if (!typed) return {};
  const exact = meaning((text) => text === typed);
  if (exact.length || holding.length === 1) return { values: exact.length ? exact : holding };
  const shown = `“${field.value.trim()}”`;
  if (holding.length) return { problem: `More than one ${key} fits ${shown}, such as ${holding.slice(0, 3).join(" or ")}.` };
  const near = meaning((text) => text.startsWith(typed.slice(0, 3))).slice(0, 3);
  return { problem: `No ${words.contest} has the ${key} ${shown}.${near.length ? ` Did you mean ${near.join(" or ")}?` : ""}` };
}
