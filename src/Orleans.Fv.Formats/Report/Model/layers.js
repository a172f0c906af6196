// The palette of Okabe and Ito, as in Plots.cs.
const LAYER_COLOURS = ['#0072B2', '#D55E00', '#009E73', '#CC79A7', '#E69F00', '#56B4E9', '#444444', '#8C6D31'];

/**
 * An array against depth under one place, with those that it is compared with: other epochs, and the other direction.
 * @param {ShownModel} model
 * @param {{place: Place, sight: Sight}} pick
 * @param {Look} look
 * @param {number} depth
 * @returns {CaptionedPlot}
 */
function layersFigure(model, {place, sight}, {array, colours}, depth) {
  const column = model.columnAt(place, {...sight, ...SHARP_SIGHT});
  const ground = model.groundOf(column);
  const layers = [...model.layersOf(column)].filter(({top, bottom}) => bottom < ground && top > ground - depth);
  const lowest = model.lowestSeen(column, array.fadedBy);
  const seen = array.fadedBy ? ground - (lowest ?? ground) : depth;
  const others = model.arrays.filter(other =>
    other !== array && (array.kind === 'resistivity' ? other.kind === array.kind : other.colours.title === array.colours.title));
  const series = [array, ...evenlyFrom(others, LAYER_COLOURS.length - 1)].flatMap((one, number) => {
    /** @type {(to: number) => Series} */
    const stepsTo = to => {
      const above = layers.filter(({top}) => ground - top < to);
      return {
        kind: 'line',
        colour: LAYER_COLOURS[number],
        x: above.flatMap(({slot}) => [one.at(slot), one.at(slot)]),
        y: above.flatMap(({top, bottom}) => [Math.max(0, ground - top), Math.min(to, ground - bottom)]),
      };
    };
    return [{...stepsTo(depth), isDashed: true}, {...stepsTo(seen), name: others.length > 0 ? one.name : undefined}];
  });

  const where = placeText(column.place ?? place, model.window[0][1] - model.window[0][0]);
  const limit = !array.fadedBy ? '' : seen > 0 ? ` The depth of investigation is ${figureOf(seen)} m.` : ' The data hold none of them.';
  return {
    caption: Number.isNaN(ground)
      ? `The model has no layers at ${where}.`
      : `The layers at ${where}, from the elevation ${metresOf(ground, depth)} m down.${limit}`,
    width: CUT_SIZES.slice,
    height: 400,
    plot: {
      x: {title: colours.title, isLog: colours.isLog, range: rangeAround(series, colours)},
      y: {title: 'Depth (m)', isReversed: true, range: [0, depth]},
      series,
    },
  };
}

/**
 * It takes in the range of the colours, so that places can be compared and a small change does not look large.
 * @param {Series[]} series
 * @param {ColourScale} colours
 * @returns {Span}
 */
function rangeAround(series, colours) {
  const places = [...colours.range, ...series.flatMap(one => one.x)].flatMap(value => placeOn(colours, value) ?? []);
  const ends = [-0.04, 1.04].map(part => partWay(Math.min(...places), Math.max(...places), part));
  return /** @type {Span} */ (colours.isLog ? ends.map(end => 10 ** end) : ends);
}
