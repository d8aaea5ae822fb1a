// The forecast of Fit.matchup, for one entity on each side. A browser test holds the two together.
(() => {
  const SUGGESTIONS = 30;
  const { model } = data;
  const sigmoid = (z) => 1 / (1 + Math.exp(-z));

  /** The chances that a wins and of a draw, averaged over what is not known about the scores. */
  function chancesInType(a, b, t, neutral) {
    const type = model.types[t];
    const { mean, variance } = model.beliefs[model.beliefs.length > 1 ? t : 0];
    const lead = mean[a] - mean[b] + (neutral ? 0 : type.advantage);
    const spread = Math.sqrt(variance[a] + variance[b] + (neutral ? 0 : type.advantage_variance));
    let [win, draw] = [0, 0];
    for (const [point, mass] of model.quadrature) {
      const z = lead + point * spread;
      const drawn = type.draw === null ? 0 : sigmoid(type.draw - Math.log(2 * Math.cosh(z / 2)));
      win += mass * (1 - drawn) * (type.valence * sigmoid(z) + (1 - type.valence) * sigmoid(-z));
      draw += mass * drawn;
    }
    return [win, draw];
  }

  /** With no type chosen, the types count by their share of the games. */
  function chances(a, b) {
    const chosen = element("matchup-type").value;
    let [win, draw] = [0, 0];
    model.types.forEach((type, t) => {
      const share = chosen === "" ? type.share : Number(t === Number(chosen));
      const inType = chancesInType(a, b, t, element("neutral").checked);
      win += share * inType[0];
      draw += share * inType[1];
    });
    return [win, draw];
  }

  /** The entity that a field names, if it names only one. Offers the candidates as it goes. */
  function entityIn(side) {
    const typed = element(`side-${side}`).value.trim();
    const found = data.overall.entity.filter(nameFilter(typed));
    const offers = found.slice(0, SUGGESTIONS).map((entity) => new Option("", data.names[entity]));
    element(`names-${side}`).replaceChildren(...offers);
    const exact = found.find((entity) => data.names[entity] === typed);
    const alike = found.filter((entity) => searchable[entity] === folded(typed));
    const entity = exact ?? [alike, found].find((some) => some.length === 1)?.[0];
    if (entity !== undefined) return { entity };
    if (!typed) return { problem: "Type a name for each side." };
    return { problem: found.length ? `Several names fit “${typed}”. Keep typing, or pick one.` : `No name fits “${typed}”.` };
  }

  function update() {
    const [a, b] = ["a", "b"].map(entityIn);
    const problem = a.problem ?? b.problem ?? (a.entity === b.entity ? "Choose two different names." : "");
    element("problem").textContent = problem;
    element("problem").hidden = !problem;
    element("forecast").hidden = Boolean(problem);
    if (problem) return;
    const [win, draw] = chances(a.entity, b.entity);
    element("name-a").textContent = data.names[a.entity];
    element("name-b").textContent = data.names[b.entity];
    element("chance-a").textContent = percent(win, 1);
    element("chance-draw").textContent = percent(draw, 1);
    element("chance-b").textContent = percent(Math.max(1 - win - draw, 0), 1);
    element("draw").hidden = model.types[0].draw === null;
    element("bar-a").style.width = percent(win, 2);
    element("bar-draw").style.width = percent(draw, 2);
  }

  [element("side-a").value, element("side-b").value] = data.example;
  for (const id of ["side-a", "side-b", "matchup-type", "neutral"]) {
    element(id).addEventListener("input", update);
  }
  update();
})();
