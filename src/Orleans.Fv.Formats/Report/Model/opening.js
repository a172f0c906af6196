// What the explorer shows before the reader has chosen anything.

/**
 * The columns under some of the sensors, with the elevations of the ground and of the sensor.
 * @param {ShownModel} model
 */
function columnsUnderSensors(model) {
  return evenlyFrom(model.sensors, 300).map(([x, y, z]) => {
    const column = model.columnAt([x, y]);
    return {column, ground: model.groundOf(column), sensor: z};
  }).filter(({ground}) => Number.isFinite(ground));
}

/**
 * A little below the depth of investigation under most sensors, and under the focus of a volume.
 * @param {ShownModel} model
 * @param {number} unappraised The depth below the lowest sensor, if the data hold nothing or there is no appraisal.
 */
function openingDepth(model, unappraised) {
  const under = columnsUnderSensors(model);
  const index = model.arrays.find(array => array.fadedBy)?.fadedBy;
  const seen = under.map(({column, ground}) => ground - (model.lowestSeen(column, index) ?? ground)).filter(depth => depth > 0);
  const buried = Math.max(0, ...under.map(({ground, sensor}) => ground - sensor));
  const usual = Math.min(quantileOf(seen, 0.9), 3 * quantileOf(seen, 0.5));
  const focus = model.columnAt([model.focus[0], model.focus[1]]);
  const atFocus = model.isOfColumns ? 0 : model.groundOf(focus) - (model.lowestSeen(focus, index) ?? Infinity) || 0;
  return Number((seen.length > 0 ? 1.25 * Math.max(usual, buried, Math.min(atFocus, 2 * usual)) : unappraised + buried).toPrecision(2));
}

/**
 * A slice through the focus. Columns have none, so theirs is where an array varies most among those that the data hold.
 * @param {ShownModel} model
 * @param {ShownArray} array
 * @param {number} depth That which is shown.
 */
function openingSlice(model, array, depth) {
  const under = columnsUnderSensors(model);
  const grounds = under.length > 0 ? under.map(({ground}) => ground) : [model.window[2][1]];
  const [lowest, highest] = [Math.min(...grounds), Math.max(...grounds)];
  const atFocus = model.groundOf(model.columnAt([model.focus[0], model.focus[1]]));
  const ground = Number.isFinite(atFocus) ? atFocus : lowest;

  /** Shallow layers are the noisiest, so deep ones count more. */
  const interest = (/** @type {number} */ below) => {
    const values = under.map(one => one.column.slotAt(one.ground - below))
      .filter(slot => !array.fadedBy || fadeOf(array.fadedBy, slot) < 0.5).flatMap(slot => placeOn(array.colours, array.at(slot)) ?? []);
    const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
    return Math.sqrt(below) * values.reduce((sum, value) => sum + (value - mean) ** 2, 0);
  };
  const focused = ground - model.focus[2];
  const below = !model.isOfColumns && focused > 0
    ? Math.min(focused, depth)
    : middlesOf([0.04 * depth, 0.7 * depth], 20).reduce((best, other) => interest(other) > interest(best) ? other : best, depth / 5);
  const isByDepth = model.isOfColumns || (model.isInverted && highest - lowest > 0.02 * depth);
  return {isByDepth, depth: below, ground, lowest, highest};
}

/**
 * The survey's line that passes nearest to the focus, and others spread among the long ones.
 * A given model is also cut through its first body.
 * @param {ShownModel} model
 * @param {{survey: Path[], crossing: Path[]}} paths
 * @param {number} most
 */
function openingPaths(model, {survey, crossing}, most) {
  if (model.isLayered || survey.length === 0) {
    return model.isLayered ? (model.isOfSoundings ? [] : crossing.slice(0, 1)) : crossing;
  }

  const gaps = survey.map(path => footOn(path, model.focus).gap);
  const nearest = gaps.indexOf(Math.min(...gaps));
  if (!model.isInverted) {
    const repeats = (/** @type {Path} */ path) => path.along === survey[nearest].along && gaps[nearest] < survey[nearest].beside;
    return [survey[nearest], ...crossing.filter(path => !repeats(path))];
  }

  const lengths = survey.map(({extent}) => extent[1] - extent[0]);
  const long = quantileOf(lengths, 0.75) / 2;
  const spread = evenlyFrom([...survey.keys()].filter(line => survey.length <= most || lengths[line] >= long || line === nearest), most);
  const replaced = spread.reduce((best, line) => Math.abs(line - nearest) < Math.abs(best - nearest) ? line : best);
  return spread.map(line => survey[line === replaced ? nearest : line]);
}
