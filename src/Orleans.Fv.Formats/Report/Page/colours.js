// The palettes of a ColourScale, and its bar. Plotly's colours are linear, so a logarithmic scale gives it powers of ten.

// Viridis and plasma are perceptually uniform.
const PALETTES = {
  magnitude: ['#440154', '#472d7b', '#3b528b', '#2c728e', '#21918c', '#28ae80', '#5ec962', '#addc30', '#fde725'],
  polarisation: ['#0d0887', '#4c02a1', '#7e03a8', '#aa2395', '#cc4778', '#e66c5c', '#f89540', '#fdc527', '#f0f921'],
  diverging: ['#2166ac', '#67a9cf', '#efefef', '#ef8a62', '#b2182b'],
};
const NEGATIVE_POLARISATION = ['#a1e3b8', '#13915a'];

/**
 * Where a value lies on the bar, or null if it has no colour.
 * @param {ColourScale} scale
 * @param {number | null} value
 */
function placeOn(scale, value) {
  return !scale.isLog || value === null ? value : value > 0 ? Math.log10(value) : null;
}

/** @param {ColourScale} scale */
function colourAxisOf(scale) {
  const [low, high] = scale.range;
  const ticks = scale.isLog ? roundValuesWithin(low, high) : [];
  return {
    cmin: placeOn(scale, low),
    cmax: placeOn(scale, high),
    colorscale: colourStops(scale),
    colorbar: {
      title: {text: asText(scale.title), side: 'right'},
      thickness: 14,
      outlinewidth: 0,
      ypad: 0,
      ticks: 'outside',
      exponentformat: 'e',
      ...ticks.length > 0 && {tickvals: ticks.map(Math.log10), ticktext: ticks.map(tick => figureOf(tick))},
    },
  };
}

/** @param {ColourScale} scale */
function colourStops({palette, range: [low, high]}) {
  /** @type {(colours: string[], from: number, to: number) => [number, string][]} */
  const spread = (colours, from, to) => colours.map((colour, i) => {
    const part = i / (colours.length - 1);
    return [from * (1 - part) + to * part, colour];
  });
  const zero = palette === 'polarisation' ? Math.min(1, -low / (high - low)) : 0;
  return zero > 0 ? [...spread(NEGATIVE_POLARISATION, 0, zero), ...spread(PALETTES[palette], zero, 1)] : spread(PALETTES[palette], 0, 1);
}

/**
 * The ticks of a logarithmic bar.
 * @param {number} low
 * @param {number} high
 */
function roundValuesWithin(low, high) {
  const decades = Math.log10(high / low);
  const steps = decades > 3 ? [1] : decades > 1 ? [1, 2, 5]
    : decades > 0.4 ? [1, 1.5, 2, 3, 5, 7] : [1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8, 9];
  const first = Math.floor(Math.log10(low));
  const round = Array.from({length: Math.floor(decades) + 2}, (_, i) => steps.map(step => step * 10 ** (first + i))).flat()
    .filter(value => value >= low * 0.9999 && value <= high * 1.0001);
  return round.length > 1 ? round : [low, high];
}
