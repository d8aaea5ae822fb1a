// The fit's own tables, summed and interpolated. The model itself is defined in Python alone.

/** The errors of the scores in a type, where it has its own. */
const errorsIn = (type) => data.calculator.errors.by_type[type] ?? data.calculator.errors;

/** The covariance of the errors of two scores. */
function sharedError(a, b, type) {
  const { covariance, factor } = errorsIn(type);
  return covariance?.[Math.max(a, b)][Math.min(a, b)] ?? (factor ?? []).reduce((sum, column) => sum + column[a] * column[b], 0);
}

/** The variance of the error in the difference of two scores. */
const gapVariance = (a, b, type) => errorsIn(type).score[a] ** 2 + errorsIn(type).score[b] ** 2 - 2 * sharedError(a, b, type);

/** A type's table of `name`, averaged over a normal z. */
function expected(type, name, mean, variance) {
  const { grid: [first, step], quadrature } = data.calculator;
  const [values, spread] = [type[name], Math.sqrt(Math.max(variance, 0))];
  const at = (z) => {
    const place = Math.min(Math.max((z - first) / step, 0), values.length - 1);
    const below = Math.min(Math.floor(place), values.length - 2);
    return values[below] + (place - below) * (values[below + 1] - values[below]);
  };
  return values ? quadrature.reduce((sum, [point, mass]) => sum + mass * at(mean + point * spread), 0) : 0;
}

/** The numbers that `work` gives for each type and its parts of z. With no type, each counts by its share of games. */
function overTypes(a, b, chosenType, neutral, given, work) {
  const variant = variantOf(given);
  const where = variant ? [...given.filter(([key]) => key !== variant.key), [variant.key, variant.value]] : given;
  const [{ types }, { entities }] = [data.calculator, variant ?? data.calculator];
  const [found, counted] = [{}, chosenType === undefined ? types : [types[chosenType]]];
  for (const type of counted) {
    const scores = entities[type.entities];
    const parts = [type, ...where.map(([key, value]) => type.levels[key]?.[value])].map((part) => part?.[neutral ? "neutral" : "sided"]);
    const [mean, variance, doubt, scatter] = [0, 1, 2, 3].map((row) => parts.reduce((sum, part) => sum + (part?.[row] ?? 0), 0));
    const [lead, ownVariance] = [mean + scores.mean[a] - scores.mean[b], scores.variance[a] + scores.variance[b]];
    const share = counted.length > 1 ? type.share : 1;
    for (const [name, value] of Object.entries(work(type, { lead, variance, ownVariance, doubt, scatter }))) {
      found[name] = (found[name] ?? 0) + share * value;
    }
  }
  return found;
}

/** The chances that a wins and of a draw, and a's margin. */
function chances(a, b, chosenType, neutral, where) {
  return overTypes(a, b, chosenType, neutral, where, (type, { lead, variance, ownVariance }) => {
    const [win, draw, margin] = ["win", "draw", "margin"].map((name) => expected(type, name, lead, variance + ownVariance));
    return { win, draw, margin };
  });
}

/** The ends of the range of a's true share, if the model has intervals. */
function shareRange(a, b, chosenType, neutral, where) {
  const { errors } = data.calculator;
  if (!errors) return {};
  const ownScatter = errors.scatter ? errors.scatter[a] + errors.scatter[b] : 0;
  return overTypes(a, b, chosenType, neutral, where, (type, { lead, ownVariance, doubt, scatter }) => {
    const least = errors.by_type.length ? 0 : ownVariance - ownScatter;
    const reach = errors.reach * Math.sqrt(Math.max(doubt + Math.max(least, gapVariance(a, b, type.entities)), 0));
    const ends = [lead - reach, lead + reach].map((z) => expected(type, "win", z, scatter + ownScatter) + expected(type, "draw", z, scatter + ownScatter) / 2);
    return { low: Math.min(...ends), high: Math.max(...ends) };
  });
}
