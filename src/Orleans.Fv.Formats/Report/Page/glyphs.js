// The ellipses and arrows of a map. They are outlines in its units, so they keep their directions under any zoom.

const ELLIPSE_CORNERS = 32;
const ELLIPSE_SHADES = 40;
const UNREAD = {hovertemplate: '', hoverinfo: 'skip', hovertext: undefined, picks: undefined};

/**
 * The outlines of some of a series' points, with gaps between them.
 * @param {Series} series
 * @param {number[]} points
 * @param {(point: number) => number[][]} cornersOf How far each corner lies along the point's azimuth, and to the right of it.
 */
function outlinesOf({x, y, azimuths = []}, points, cornersOf) {
  const corners = points.flatMap(i => {
    const [east, north] = [Math.sin(azimuths[i] * Math.PI / 180), Math.cos(azimuths[i] * Math.PI / 180)];
    const placed = cornersOf(i).map(([along, right]) =>
      [(x[i] ?? NaN) + along * east + right * north, (y[i] ?? NaN) + along * north - right * east]);
    return [...placed, [null, null]];
  });
  return {...UNREAD, mode: 'lines', x: corners.map(corner => corner[0]), y: corners.map(corner => corner[1])};
}

/**
 * A trace has one fill, so there is one for each shade. Dots at the centres bring the colour bar and the labels.
 * @param {Series} series
 * @param {ColourScale} scale
 */
function ellipseLooks(series, scale) {
  const {values = [], lengths = [], widths = []} = series;
  const [low, high] = scale.range;
  const shades = values.map(value => Math.round(ELLIPSE_SHADES * Math.min(1, Math.max(0, ((value ?? 0) - low) / (high - low)))));
  const angles = Array.from({length: ELLIPSE_CORNERS + 1}, (_, corner) => 2 * Math.PI * corner / ELLIPSE_CORNERS);
  const filled = [...new Set(shades)].map(shade => ({
    ...outlinesOf(
      series,
      [...shades.keys()].filter(i => shades[i] === shade),
      i => angles.map(angle => [lengths[i] * Math.cos(angle), widths[i] * Math.sin(angle)])),
    fill: 'toself',
    fillcolor: shadeOf(scale, shade / ELLIPSE_SHADES),
    line: {color: '#444', width: 0.7},
    showlegend: false,
  }));
  return [...filled, {mode: 'markers', marker: {color: values, coloraxis: 'coloraxis', size: 2}, customdata: values}];
}

/** @param {Series} series */
function arrowLooks(series) {
  const {lengths = [], colour: color} = series;
  const arrow = [[0, 0], [1, 0], [0.75, 0.1], [1, 0], [0.75, -0.1]];
  const outlines = outlinesOf(series, [...lengths.keys()], i => arrow.map(corner => corner.map(part => part * lengths[i])));
  return [{...outlines, line: {color, width: 1.4}}, {mode: 'markers', marker: {color, size: 3}, showlegend: false}];
}

/**
 * @param {ColourScale} scale
 * @param {number} part How far up its bar, from 0 to 1.
 */
function shadeOf(scale, part) {
  const stops = colourStops(scale);
  const next = Math.max(1, stops.findIndex(([at]) => at >= part));
  const [[from, first], [to, second]] = [stops[next - 1], stops[next]];
  const weight = (part - from) / (to - from);
  /** @type {(colour: string, at: number) => number} */
  const channel = (colour, at) => parseInt(colour.slice(at, at + 2), 16);
  return `rgb(${[1, 3, 5].map(at => Math.round(channel(first, at) * (1 - weight) + channel(second, at) * weight)).join(',')})`;
}
