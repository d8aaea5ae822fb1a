// Finding entities and places as a user types them, in the steps of name_search.py.
const SUGGESTIONS = 30;
const FILLER = new Set(data.search.filler);
const SHORT_FORMS = new Map(data.search.short);
const spellingsOf = (entity) => data.spellings[entity] ?? [];
const sortable = once(() => data.names.map(folded));
const entityByName = once(() => new Map(data.names.map((name, entity) => [name, entity])));
const busiestFirst = once(() => [...data.order].sort((x, y) => data.overall.games[y] - data.overall.games[x]));

function wordsOf(text) {
  const plain = folded(text.replace(/['`´ʻʼ‘’]/g, "")).replace(/(?<=\b[a-z])\.(?=[a-z]\b)/g, "");
  return (plain.match(/(?:[\p{L}\p{N}+#]|(?<=\d)\.(?=\d))+/gu) ?? []).map((word) => SHORT_FORMS.get(word) ?? word);
}

/** A name as it is searched: its words, and those that tell it from others. */
function searched(text) {
  const all = wordsOf(text);
  const telling = all.filter((word) => !FILLER.has(word));
  const own = telling.length ? telling : all;
  return { text, all, own, joined: all.join(""), key: own.join("") || text.trim() };
}
const searchable = once(() => data.names.map((name, entity) => [name, ...spellingsOf(entity)].map(searched)));

/** The edits from one word to another, where a swap of neighbours is one. */
function editsBetween(x, y) {
  let [before, above] = [[], Array.from({ length: y.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= x.length; i += 1) {
    const row = [i];
    for (let j = 1; j <= y.length; j += 1) {
      row[j] = Math.min(above[j] + 1, row[j - 1] + 1, above[j - 1] + (x[i - 1] === y[j - 1] ? 0 : 1));
      if (i > 1 && j > 1 && x[i - 1] === y[j - 2] && x[i - 2] === y[j - 1]) row[j] = Math.min(row[j], before[j - 2] + 1);
    }
    [before, above] = [above, row];
  }
  return above[y.length];
}

function isNear(typed, word) {
  const errors = data.search.errors.filter((length) => typed.length >= length).length;
  if (word.startsWith(typed)) return true;
  return Math.abs(typed.length - word.length) <= errors && !/\d/.test(typed) && editsBetween(typed, word) <= errors;
}

/** The items that a query finds, by the strictest way that finds any. `same` are those with just its name. */
function find(query, items, namesOf) {
  const { own: wanted, key, joined } = searched(query);
  const holdsAll = (name) => name.joined.includes(key) || wanted.every((word) => name.all.some((own) => own.startsWith(word)));
  const nearlyHoldsAll = (name) => wanted.every((word) => name.all.some((own) => isNear(word, own)));
  const sharesMost = (name) => {
    if (!name.all.includes(wanted[0]) || wanted.some((word) => /\d/.test(word) && !name.all.includes(word))) return false;
    const shared = wanted.filter((word) => name.all.includes(word)).length;
    return 2 * shared >= wanted.length || shared >= name.own.length;
  };
  const isMisspelt = (name) => name.own.length === wanted.length && nearlyHoldsAll(name);
  const having = (some, test) => some.filter((item) => namesOf(item).some(test));
  const tests = wanted.length ? [holdsAll, nearlyHoldsAll, sharesMost] : [(name) => name.text.includes(key)];
  for (const [step, test] of tests.entries()) {
    const found = having(items, test);
    if (!found.length) continue;
    const alike = [
      (name) => name.joined === joined,
      (name) => name.key === key,
      (name) => step === 1 && isMisspelt(name),
      (name) => step === 2 && name.own.every((word) => wanted.includes(word)),
    ];
    const same = alike.map((test) => having(found, test)).find((some) => some.length) ?? [];
    // A misspelt name can be a part of another one, which must not hide it.
    const meant = step === 0 && wanted.length && !same.length ? having(items, isMisspelt) : [];
    return { found: [...new Set([...found, ...meant])], same, loose: step > 0, guessed: step === 2 };
  }
  return { found: [], same: [] };
}

const findEntities = (query) => find(query, busiestFirst(), (entity) => searchable()[entity]);

function offer(field, texts) {
  // A browser lists only the options that hold the typed text, so a near one is labelled with it.
  const typed = field.value.trim();
  const option = (text) => new Option(text.toLowerCase().includes(typed.toLowerCase()) ? "" : `for “${typed}”`, text);
  field.list.replaceChildren(...texts.slice(0, SUGGESTIONS).map(option));
}

const oneOf = (texts) => texts.slice(0, 3).join(" or ");

/** The entity that a field names, if it names only one. Offers the candidates as it goes. */
function entityIn(field) {
  const typed = field.value.trim();
  const exact = entityByName().get(field.value) ?? entityByName().get(typed);
  if (field !== document.activeElement && (exact !== undefined || !typed)) return { entity: exact };
  const { found, same, loose, guessed } = typed ? findEntities(typed) : { found: busiestFirst() };
  const names = [...new Set([...(same ?? []), ...found.slice(0, SUGGESTIONS)])].map((entity) => data.names[entity]);
  offer(field, names);
  if (!typed) return {};
  const entity = exact ?? [same, guessed ? [] : found].find((some) => some.length === 1)?.[0];
  if (entity !== undefined) return { entity, note: exact === undefined && (loose || !same.length) && `“${typed}” is read as ${data.names[entity]}. ` };
  if (loose) return { problem: `No name is just “${typed}”. Did you mean ${oneOf(names)}?` };
  return { problem: found.length ? `Several names fit “${typed}”, such as ${oneOf(names)}. Keep typing, or pick one.` : `No name fits “${typed}”.` };
}

const placeNames = new WeakMap();

/** Those of a place's values that a text finds, by their own names and their other ones. */
function findValues(text, key, values) {
  if (!placeNames.has(values)) {
    const names = new Map(values.map((value) => [value, [searched(value)]]));
    for (const [name, value] of Object.entries(data.value_words[key] ?? {})) names.get(value)?.push(searched(name));
    placeNames.set(values, names);
  }
  return find(text, values, (value) => placeNames.get(values).get(value));
}

/** Those of a place's values, which have the commonest first, that a field names. */
function valuesIn(field, key, values) {
  const typed = field.value.trim();
  const { found, same, loose, guessed } = typed ? findValues(typed, key, values) : { found: values };
  offer(field, found);
  if (!typed) return {};
  if (same.length === 1 || (same.length && !loose)) return { values: same };
  if (found.length === 1 && !guessed) return { values: found };
  if (found.length && !guessed) return { problem: `More than one ${key} fits “${typed}”, such as ${oneOf(found)}.` };
  const near = found.length ? found : values.filter((value) => folded(value).startsWith(folded(typed).slice(0, 3)));
  return { problem: `No ${words.contest} has the ${key} “${typed}”.${near.length ? ` Did you mean ${oneOf(near)}?` : ""}` };
}
