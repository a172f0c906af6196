// Samples a model on a section or a slice, pixel by pixel, so that every kind of mesh is drawn alike.

// In pixels: the widths of figures, what their axes and colour bar take, and the distance between samples.
const CUT_SIZES = {section: 1130, slice: 560, beside: 165, above: 78, step: 1.5};
const CUT_COLOURS = {sensors: '#e4572e', limit: '#333333', lines: '#7d8791', shown: '#1c2733'};

// More would hide the model.
const MOST_SENSORS_MARKED = 400;

/**
 * @param {ShownModel} model
 * @param {Path} path
 * @param {{depth: number, stretch?: number}} shape Without a stretch, it is true to scale if that gives a figure of a usual height.
 * @param {Zoom} [zoom]
 * @returns {Cut}
 */
function sectionOf(model, path, {depth, stretch: chosen}, zoom) {
  const [LOWEST, USUAL, HIGHEST, MOST] = [150, 220, 380, 800];
  const sensors = model.isAirborne ? [] : evenlyFrom(model.sensors.flatMap(at => {
    const {distance, gap} = footOn(path, at);
    return gap <= path.beside ? [[distance, at[2]]] : [];
  }), MOST_SENSORS_MARKED);
  const whole = {x: path.extent, y: elevationsUnder(model, path, depth, sensors.map(([, z]) => z))};
  const widest = CUT_SIZES.section - CUT_SIZES.beside;
  const trueHeight = widest * (whole.y[1] - whole.y[0]) / (whole.x[1] - whole.x[0]);
  const stretch = chosen ?? (trueHeight < LOWEST ? undefined : 1);
  const up = stretch ? clamped(stretch * trueHeight, LOWEST, chosen ? MOST : HIGHEST) : USUAL;
  const across = stretch ? clamped(widest * up / (stretch * trueHeight), CUT_SIZES.slice - CUT_SIZES.beside, widest) : widest;

  const {x, y} = zoom ?? whole;
  const [xs, ys] = [middlesOf(x, Math.round(across / CUT_SIZES.step)), middlesOf(y, Math.round(up / CUT_SIZES.step))];
  const sight = {across: (xs[1] - xs[0]) / 2, up: (ys[1] - ys[0]) / 2, reach: path.reach, section: path.section};
  const columns = xs.map(distance => model.columnAt(placeAlong(path, distance), sight));
  const slots = new Int32Array(xs.length * ys.length);
  columns.forEach((column, i) => ys.forEach((z, row) => slots[row * xs.length + i] = column.slotAt(z)));

  const times = stretch ?? up / across * (x[1] - x[0]) / (y[1] - y[0]);
  const scale = times === 1 ? '' : ` The vertical exaggeration is ${stretch ? '' : 'about '}${figureOf(times, 2)}.`;
  return {
    caption: path.caption + scale,
    x: {title: path.along, range: x},
    y: {title: 'Elevation (m)', range: y},
    width: Math.round(across) + CUT_SIZES.beside,
    height: up + CUT_SIZES.above,
    stretch,
    xs,
    ys,
    slots,
    marks: array => [
      sensorMarks(sensors),
      {kind: 'line', x: xs, y: columns.map(column => model.lowestSeen(column, array.fadedBy)), colour: CUT_COLOURS.limit, size: 1.3},
    ],
    probe(distance, z) {
      const place = placeAlong(path, distance);
      const column = model.columnAt(place, sight);
      return {place, sight, z, depth: model.groundOf(column) - z, slot: column.slotAt(z)};
    },
  };
}

/**
 * From a depth below the lowest ground up to the sensors. A deep sea is left out, since it would take most of the picture.
 * @param {ShownModel} model
 * @param {Path} path
 * @param {number} depth
 * @param {number[]} sensors Their elevations.
 * @returns {Span}
 */
function elevationsUnder(model, path, depth, sensors) {
  const sight = {...SHARP_SIGHT, reach: path.reach, section: path.section};
  const ends = middlesOf(path.extent, 200).map(distance => model.columnAt(placeAlong(path, distance), sight)).map(column => {
    const [ground, surface] = [model.groundOf(column), model.layersOf(column).next().value?.top ?? Infinity];
    return {ground, top: surface < ground + depth ? surface : ground};
  }).filter(({ground}) => Number.isFinite(ground));
  if (ends.length === 0) {
    return model.window[2];
  }

  const [bottom, top] = [Math.min(...ends.map(end => end.ground)) - depth, Math.max(...ends.map(end => end.top), ...sensors)];
  return [bottom, partWay(bottom, top, 1.04)];
}

/**
 * @param {ShownModel} model
 * @param {{isByDepth: boolean, level: number}} height
 * @param {{all: Path[], shown: Path[]}} paths
 * @param {Zoom} [zoom]
 * @returns {Cut}
 */
function sliceOf(model, {isByDepth, level}, paths, zoom) {
  // In metres. It keeps a slice at the surface in the ground.
  const JUST_BELOW = 1e-4;
  const longest = Math.max(...model.window.slice(0, 2).map(([low, high]) => high - low));

  /** @type {(range: Span) => Span} A single line still gets a map of some width. */
  const widened = ([low, high]) => [Math.min(low, (low + high - longest / 2) / 2), Math.max(high, (low + high + longest / 2) / 2)];
  const whole = {x: widened(model.window[0]), y: widened(model.window[1])};
  const across = CUT_SIZES.slice - CUT_SIZES.beside;
  const up = clamped(across * (whole.y[1] - whole.y[0]) / (whole.x[1] - whole.x[0]), 200, 460);
  const {x, y} = zoom ?? whole;
  const step = CUT_SIZES.step * Math.max((x[1] - x[0]) / across, (y[1] - y[0]) / up);
  const [xs, ys] = [x, y].map(range => middlesOf(range, Math.max(2, Math.round((range[1] - range[0]) / step))));
  const sight = {across: step / 2, up: 0};
  const elevationIn = (/** @type {Column} */ column) => isByDepth ? model.groundOf(column) - level : level;
  const slotIn = (/** @type {Column} */ column, z = elevationIn(column)) => Number.isNaN(z) ? -1 : column.slotAt(z - JUST_BELOW);
  const slots = new Int32Array(xs.length * ys.length)
    .map((_, pixel) => slotIn(model.columnAt([xs[pixel % xs.length], ys[Math.floor(pixel / xs.length)]], sight)));
  const source = model.isOfSoundings ? ', from the nearest sounding' : model.isOfColumns ? ', from the nearest section' : '';
  return {
    caption: `Slice at the ${isByDepth ? 'depth' : 'elevation'} ${level} m${source}.`,
    x: {title: 'East (m)', range: x},
    y: {title: 'North (m)', range: y},
    width: CUT_SIZES.slice,
    height: up + CUT_SIZES.above,
    stretch: 1,
    xs,
    ys,
    slots,
    marks: () => [
      {...pathMarks(paths.all), colour: CUT_COLOURS.lines, size: 0.5},
      {...pathMarks(paths.shown), colour: CUT_COLOURS.shown, size: 1.2, isDashed: true},
      sensorMarks(model.sensors.length <= MOST_SENSORS_MARKED ? model.sensors : []),
    ],
    probe(east, north) {
      const column = model.columnAt([east, north], sight);
      const z = elevationIn(column);
      const gaps = paths.all.map(path => footOn(path, [east, north]).gap);
      const line = Math.min(...gaps) < 3 * step ? paths.all[gaps.indexOf(Math.min(...gaps))].name : undefined;
      return {place: [east, north], sight, z, depth: model.groundOf(column) - z, slot: slotIn(column), line};
    },
  };
}

/**
 * @param {number[][]} points
 * @returns {Series}
 */
function sensorMarks(points) {
  const [x, y] = [0, 1].map(axis => points.map(at => at[axis]));
  return {kind: 'dots', x, y, colour: CUT_COLOURS.sensors, size: points.length > 60 ? 4 : 6};
}

/**
 * @param {Path[]} paths
 * @returns {Series}
 */
function pathMarks(paths) {
  const [x, y] = [0, 1].map(axis => paths.flatMap(path => [...path.places.map(place => place[axis]), null]));
  return {kind: 'line', x, y};
}

/**
 * @param {Cut} cut
 * @param {Look} look
 * @returns {CaptionedPlot}
 */
function paintedCut(cut, {array, colours, isFaded}) {
  const values = Array.from(cut.slots, slot => array.at(slot));
  const index = isFaded ? array.fadedBy : undefined;
  const fades = index && values.map((value, pixel) => value === null ? null : fadeOf(index, cut.slots[pixel]));

  // A logarithmic scale has no place for the zero of a sensitivity.
  const shown = colours.isLog ? values.map(value => value === 0 ? colours.range[0] : value) : values;

  /** @type {Series} */
  const raster = {kind: 'raster', x: cut.xs, y: cut.ys, values: shown, fades};
  return {
    caption: `${array.name}. ${cut.caption}`,
    width: cut.width,
    height: cut.height,
    plot: {x: cut.x, y: cut.y, colours, hidesGrid: true, series: [raster, ...cut.marks(array)]},
  };
}
