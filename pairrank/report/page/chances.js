// The fit's own tables, summed and interpolated. The model itself is defined in Python alone.

/** The chances that a wins and of a draw, and a's margin. With no type, each counts by its share of games. */
function chances(a, b, chosenType, neutral, where) {
  const { types, entities, grid: [first, step], quadrature } = data.calculator;
  const at = (values, z) => {
    if (!values) return 0;
    const place = Math.min(Math.max((z - first) / step, 0), values.length - 1);
    const below = Math.min(Math.floor(place), values.length - 2);
    return values[below] + (place - below) * (values[below + 1] - values[below]);
  };
  const found = { win: 0, draw: 0, margin: 0 };
  const counted = chosenType === undefined ? types : [types[chosenType]];
  for (const type of counted) {
    const { mean, variance } = entities[type.entities];
    const parts = [type, ...where.map(([key, value]) => type.levels[key]?.[value])].map((part) => part?.[neutral ? "neutral" : "sided"] ?? [0, 0]);
    const lead = parts.reduce((sum, part) => sum + part[0], mean[a] - mean[b]);
    const spread = Math.sqrt(Math.max(parts.reduce((sum, part) => sum + part[1], variance[a] + variance[b]), 0));
    const share = counted.length > 1 ? type.share : 1;
    for (const [point, mass] of quadrature) {
      for (const name in found) found[name] += share * mass * at(type[name], lead + point * spread);
    }
  }
  return found;
}
