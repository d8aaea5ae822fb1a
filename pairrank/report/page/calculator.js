// The forecast for one entity on each side.
const drawCalculator = (() => {
  const contextFields = [...document.querySelectorAll("#calculator input[data-level]")];

  /** What an entity has never done, of what this match-up asks of it. */
  function caution(entity, type, side, where) {
    if (!played) return false;
    const has = (test) => played.of(entity).some(test);
    const [ofType, onSide] = [(k) => type === undefined || played.type(k) === type, (k) => side === undefined || played.side(k) === side];
    const [inType, there] = [`in ${data.types[type]}`, `on ${sideWords(side, where).the}`];
    const lacks = [!has(ofType) && inType, !has(onSide) && there].filter(Boolean);
    if (!lacks.length && !has((k) => ofType(k) && onSide(k))) lacks.push(`${inType} ${there}`);
    const text = `${data.names[entity]} has no ${words.contest} ${lacks.join(", and none ")}, so this rests on its other ${words.contests}.`;
    return lacks.length > 0 && make("p", { className: "notice" }, text);
  }

  /** What a field names; or if it is empty, what the question above says, which it then shows. */
  function orAsked(field, found, asked, shown, usual) {
    field.placeholder = shown ?? usual;
    return field.value.trim() ? found : asked;
  }

  /** The pair's own record, if it is against the forecast, as a range for a. */
  function doubtOf(a, b) {
    const [first, , low, high, message] = data.doubts.find(([x, y]) => (x === a && y === b) || (x === b && y === a)) ?? [];
    return message && (first === a ? { low, high, message } : { low: 1 - high, high: 1 - low, message });
  }

  return () => {
    const asked = question();
    const [a, b] = ["a", "b"].map((name, side) => {
      const entity = side === (asked.side === 1 ? 0 : 1) ? asked.against : undefined;
      return orAsked(element(`side-${name}`), entityIn(element(`side-${name}`)), { entity }, data.names[entity], "Name");
    });
    const context = contextFields.map((field) => {
      const [key, values] = data.levels[field.dataset.level];
      const above = asked.where.find(([other, some]) => other === key && some.length === 1 && values.includes(some[0]))?.[1];
      return { key, ...orAsked(field, valuesIn(field, key, values), { values: above }, above?.[0], "Any") };
    });
    element("matchup-type").options[0].text = asked.topic ? `As above: ${data.types[asked.topic.type]}` : "Any";
    const isAsked = a.entity !== undefined && b.entity !== undefined;
    const problem = [a, b, ...context].find((found) => found.problem)?.problem ?? (isAsked && a.entity === b.entity && "Choose two different names.");
    tell("problem", problem);
    element("forecast").hidden = Boolean(problem) || !isAsked;
    element("calculator").classList.toggle("on-screen", element("forecast").hidden);
    if (element("forecast").hidden) return;
    const chosen = element("matchup-type").selectedIndex - 1;
    const [type, neutral] = [chosen < 0 ? asked.topic?.type : chosen, element("neutral").checked];
    const where = context.filter(({ values }) => values).map(({ key, values }) => [key, values[0]]);
    const { win, draw, margin } = chances(a.entity, b.entity, type, neutral, where);
    const [range, doubt] = [shareRange(a.entity, b.entity, type, neutral, where), doubtOf(a.entity, b.entity)];
    const [low, high] = [Math.min(range.low ?? 1, doubt?.low ?? 1), Math.max(range.high ?? 0, doubt?.high ?? 0)];
    const sided = data.has_sides && !neutral;
    for (const [side, { entity }] of [a, b].entries()) {
      tell(`name-${"ab"[side]}`, profileLink(entity));
      tell(`role-${"ab"[side]}`, sided && `on ${sideWords(side, where).the}`);
    }
    element("chance-a").textContent = percent(win, 1);
    element("chance-draw").textContent = percent(draw, 1);
    element("chance-b").textContent = percent(Math.max(1 - win - draw, 0), 1);
    element("bar-a").style.width = percent(win, 2);
    element("bar-draw").style.width = percent(draw, 2);
    const half = draw > 0 ? ", with a draw as half a win," : "";
    tell("range", low < high && `The chance of ${data.names[a.entity]}${half} probably lies between ${chanceText(low)} and ${chanceText(high)} (95% range).`);
    const facts = [
      data.types.length > 1 && (type === undefined ? `of any ${words.type}` : `in ${data.types[type]}`),
      ...where.map(([key, value]) => `with ${key} ${value}`),
      data.has_sides && neutral && "where neither has the advantage",
    ].filter(Boolean);
    const unused = asked.where.filter(([key]) => !where.some(([other]) => other === key)).map(([key]) => key);
    tell("context", facts.length > 0 && `For one ${words.contest} ${facts.join(", ")}. `, unused.length > 0 && `It takes no account of the ${unused.join(" or ")} above. `, a.note, b.note);
    tell("margin", margin !== 0 && `Expected margin: ${data.names[(margin > 0 ? a : b).entity]} by ${Math.abs(margin).toFixed(1)}.`);
    tell(
      "forecast-cautions",
      doubt && make("p", { className: "notice" }, doubt.message),
      ...[a, b].map(({ entity }, side) => caution(entity, type, sided ? side : undefined, where)),
    );
  };
})();
