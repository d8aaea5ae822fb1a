// The forecast for one entity on each side.
const drawCalculator = (() => {
  const contextFields = [...document.querySelectorAll("#calculator input[data-level]")];

  /** What an entity has never done, of what this match-up asks of it. */
  function caution(entity, type, side) {
    if (!played) return false;
    const has = (test) => played.of(entity).some(test);
    const [ofType, onSide] = [(k) => type === undefined || played.type(k) === type, (k) => side === undefined || played.side(k) === side];
    const [inType, there] = [`in ${spoken(data.types[type] ?? "")}`, `on ${words.the_sides[side]}`];
    const lacks = [!has(ofType) && inType, !has(onSide) && there].filter(Boolean);
    if (!lacks.length && !has((k) => ofType(k) && onSide(k))) lacks.push(`${inType} ${there}`);
    const text = `${data.names[entity]} has no ${words.contest} ${lacks.join(", and none ")}, so this rests on its other ${words.contests}.`;
    return lacks.length > 0 && make("p", { className: "notice" }, text);
  }

  return () => {
    const [a, b] = ["a", "b"].map((side) => entityIn(element(`side-${side}`)));
    const context = contextFields.map((field) => {
      const [key, values] = data.levels[field.dataset.level];
      return { key, ...valuesIn(field, key, values) };
    });
    const problem = [a, b, ...context].find((found) => found.problem)?.problem ??
      (a.entity === undefined || b.entity === undefined ? "Type a name for each side." : a.entity === b.entity && "Choose two different names.");
    tell("problem", problem);
    element("forecast").hidden = Boolean(problem);
    if (problem) return;
    const chosen = element("matchup-type").selectedIndex - 1;
    const [type, neutral] = [chosen < 0 ? undefined : chosen, element("neutral").checked];
    const where = context.filter(({ values }) => values).map(({ key, values }) => [key, values[0]]);
    const { win, draw, margin } = chances(a.entity, b.entity, type, neutral, where);
    const { low, high } = shareRange(a.entity, b.entity, type, neutral, where);
    tell("name-a", profileLink(a.entity));
    tell("name-b", profileLink(b.entity));
    element("chance-a").textContent = percent(win, 1);
    element("chance-draw").textContent = percent(draw, 1);
    element("chance-b").textContent = percent(Math.max(1 - win - draw, 0), 1);
    element("bar-a").style.width = percent(win, 2);
    element("bar-draw").style.width = percent(draw, 2);
    const half = draw > 0 ? ", with a draw as half a win," : "";
    tell("range", low < high && `The true chance of ${data.names[a.entity]}${half} lies between ${chanceText(low)} and ${chanceText(high)} (95% range).`);
    tell("context", where.length > 0 && `With ${where.map((pair) => pair.join(" ")).join(" and ")}.`);
    tell("margin", margin !== 0 && `Expected margin: ${data.names[(margin > 0 ? a : b).entity]} by ${Math.abs(margin).toFixed(1)}.`);
    tell("forecast-cautions", ...[a, b].map(({ entity }, side) => caution(entity, type, neutral || !data.has_sides ? undefined : side)));
  };
})();
