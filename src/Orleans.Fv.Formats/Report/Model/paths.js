// The lines in plan that sections follow.

/**
 * Those of the survey, and then the two that cross at the focus.
 * @param {ModelData} data
 * @param {ShownModel} model
 */
function pathsOf({lines}, model) {
  const [[west, east], [south, north]] = model.window;
  const [x, y] = model.focus;
  const survey = lines.map(line => surveyPath(line, lines.length, model));
  const crossing = [
    {
      ...straightPath([west, y], [east, y], west),
      name: 'West to east',
      caption: `Section from west to east, at ${metresOf(y, north - south)} m north.`,
      along: 'East (m)',
    },
    {
      ...straightPath([x, south], [x, north], south),
      name: 'South to north',
      caption: `Section from south to north, at ${metresOf(x, east - west)} m east.`,
      along: 'North (m)',
    },
  ];
  return {survey, crossing};
}

/**
 * @param {ModelData['lines'][0]} line
 * @param {number} count That of the survey's lines.
 * @param {ShownModel} model
 * @returns {Path}
 */
function surveyPath({name, points, along = 'Distance (m)', section}, count, model) {
  const vertices = tuplesOf(points, 3);
  const [distances, places] = [vertices.map(at => at[2]), vertices.map(([x, y]) => /** @type {Place} */ ([x, y]))];
  const [[x0, y0, first], [x1, y1, last]] = [vertices[0], vertices[vertices.length - 1]];
  const length = last - first;
  const step = quantileOf(distances.slice(1).map((distance, i) => distance - distances[i]), 0.6);

  // A given model is known beyond a short line too, so its section is at least as wide as it is high.
  const lack = model.isInverted ? 0 : model.window[2][1] - model.window[2][0] - length;
  const margin = model.isOfSoundings ? step / 2 : Math.max((model.isOfColumns ? 0.03 : 0.1) * length, lack / 2);
  const azimuth = Number(((Math.atan2(x1 - x0, y1 - y0) * 180 / Math.PI + 360) % 360).toFixed(1));
  return {
    name: `Line ${name}`,
    caption: `Section under ${count > 1 ? `line ${name} (one of ${count})` : 'the line'}, from ${placeText([x0, y0], length)}, ` +
      `at the azimuth ${azimuth}°.`,
    along,
    distances,
    places,
    extent: [first - margin, last + margin],
    beside: (section === undefined ? 0.006 : 0.02) * length,
    section,

    // A sounding stands for the ground in a gap of its line for only a few steps.
    reach: model.isOfSoundings ? 3 * step : undefined,
  };
}

/**
 * @param {Place} from
 * @param {Place} to
 * @param {number} start The distance that the first end has.
 * @returns {Path}
 */
function straightPath(from, to, start = 0) {
  const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
  return {
    name: 'Your line',
    caption: `Section along your line, from ${placeText(from, length)} to ${placeText(to, length)}.`,
    along: 'Distance (m)',
    distances: [start, start + length],
    places: [from, to],
    extent: [start, start + length],
    beside: 0.025 * length,
  };
}

/** @type {(place: Place, range: number) => string} */
const placeText = ([x, y], range) => `${metresOf(x, range)} east, ${metresOf(y, range)} north`;

/**
 * Beyond its ends a path goes on in the direction from one to the other.
 * @param {Path} path
 * @param {number} distance
 * @returns {Place}
 */
function placeAlong({distances, places}, distance) {
  const last = distances.length - 1;
  const leg = cellAmong(distances, distance);
  const [from, to] = distance < distances[0] || distance > distances[last] ? [0, last] : [leg, leg + 1];
  const part = (distance - distances[from]) / (distances[to] - distances[from]) || 0;
  return [partWay(places[from][0], places[to][0], part), partWay(places[from][1], places[to][1], part)];
}

/**
 * The distance along a path of its nearest point to a place, and how far from that the place is.
 * @param {Path} path
 * @param {ArrayLike<number>} place
 */
function footOn({distances, places}, place) {
  let nearest = {distance: 0, gap: Infinity};
  for (let leg = 0; leg + 1 < places.length; leg++) {
    const [east, north] = [places[leg + 1][0] - places[leg][0], places[leg + 1][1] - places[leg][1]];
    const [x, y] = [place[0] - places[leg][0], place[1] - places[leg][1]];
    const part = clamped((x * east + y * north) / (east ** 2 + north ** 2) || 0, 0, 1);
    const gap = Math.sqrt((x - part * east) ** 2 + (y - part * north) ** 2);
    nearest = gap < nearest.gap ? {distance: partWay(distances[leg], distances[leg + 1], part), gap} : nearest;
  }

  return nearest;
}
