// Turns a Plot into the traces and the layout of plotly.js.

const LONGEST_LABEL = 28;
const MARKS = {circle: 'circle', square: 'square', triangle: 'triangle-up'};

/**
 * Plotly reads tags and entities in every text that it is given.
 * @param {string} text
 */
function asText(text) {
  return text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
}

/** @param {number} value */
function figureOf(value, digits = 3) {
  const rounded = Number(value.toPrecision(digits));
  const isPlain = rounded === 0 || (Math.abs(rounded) >= 1e-3 && Math.abs(rounded) < 1e8);
  return isPlain ? `${rounded}` : rounded.toExponential().replace('e+', 'e');
}

/**
 * @param {Plot} plot
 * @returns {Plotly.Data[]}
 */
function tracesOf(plot) {
  return plot.series.flatMap(series => {
    const label = series.name && series.name.length > LONGEST_LABEL ? `${series.name.slice(0, LONGEST_LABEL)}…` : series.name;
    const value = series.values && plot.colours ? `${asText(plot.colours.title)}: %{customdata:.4~g}<br>` : '';
    const heading = `${series.name ? '%{meta}<br>' : ''}${series.labels ? '%{hovertext}<br>' : ''}`;
    const common = {
      x: series.x,
      y: series.y,
      name: asText(label ?? ''),
      showlegend: Boolean(label) && !series.isUnlisted,
      legendgroup: series.name,

      // A user's text is never part of a template.
      meta: asText(series.name ?? ''),
      hovertext: series.labels?.map(asText),
      hovertemplate: `${heading}${value}${asText(plot.x.title)}: %{x}<br>${asText(plot.y.title)}: %{y}<extra></extra>`,
      picks: series.picks,
      ...series.errors && {error_y: {array: series.errors, color: series.colour, thickness: 0.8, width: 0}},
    };
    return looksOf(series, plot).map(look => /** @type {Plotly.Data} */ ({...common, ...look}));
  });
}

/**
 * The least and the largest of the points on an axis, as powers of ten if it is logarithmic.
 * @param {Plot} plot
 * @param {'x' | 'y'} name
 */
function spanOf(plot, name) {
  const places = plot.series.flatMap(one => one[name]).flatMap(at => at === null ? [] : plot[name].isLog ? Math.log10(at) : at)
    .filter(Number.isFinite);
  return [places.reduce((a, b) => Math.min(a, b), Infinity), places.reduce((a, b) => Math.max(a, b), -Infinity)];
}

/**
 * Long error bars must not squeeze the points together, so the axis follows them only a little beyond those.
 * @param {Plot} plot
 */
function limitsOfErrorBars(plot) {
  const [[low, high], {isLog}] = [spanOf(plot, 'y'), plot.y];
  const room = Math.max(0.2 * (high - low), isLog ? 0.3 : 0.3 * Math.max(-low, high));
  const [clipmin, clipmax] = [low - room, high + room].map(end => isLog ? 10 ** end : end);
  return room > 0 ? {clipmin, clipmax} : {};
}

/**
 * @param {Series} series
 * @param {Plot} plot
 * @returns {object[]}
 */
function looksOf(series, {colours}) {
  const {colour: color, size, values = []} = series;
  const symbol = MARKS[series.mark ?? 'circle'];
  const places = colours ? values.map(value => placeOn(colours, value)) : [];
  switch (series.kind) {
    case 'line':
      return [{
        mode: series.mark ? 'lines+markers' : 'lines',
        line: {color, width: size ?? 1.6, dash: series.isDashed ? 'dash' : 'solid'},
        marker: {color, symbol, size: 4},
      }];
    case 'dots':
      return [{mode: 'markers', marker: {color, size, symbol: series.isFilled ? symbol : `${symbol}-open`}}];
    case 'patches':
      return [{mode: 'markers', marker: {color: places, coloraxis: 'coloraxis', size, symbol}, customdata: values}];
    case 'bars':
      return [{type: 'bar', marker: {color}}];
    case 'raster':
      return rasterLooks(series, places);
    case 'ellipses':
      return colours ? ellipseLooks(series, colours) : [];
    case 'arrows':
      return arrowLooks(series);
  }
}

/**
 * The colours, and a white veil over them.
 * @param {Series} series
 * @param {Numbers} places
 */
function rasterLooks({x, y, values = [], fades}, places) {
  /** @param {Numbers} all */
  const inRows = all => y.map((_, row) => all.slice(row * x.length, (row + 1) * x.length));
  const colours = {type: 'heatmap', z: inRows(places), customdata: inRows(values), coloraxis: 'coloraxis', hoverongaps: false};
  const colorscale = [[0, 'rgba(255,255,255,0)'], [1, 'rgba(255,255,255,0.85)']];
  const veil = {type: 'heatmap', zmin: 0, zmax: 1, colorscale, showscale: false, hovertemplate: '', hoverinfo: 'skip'};
  return fades ? [colours, {...veil, z: inRows(fades)}] : [colours];
}

/**
 * @param {Plot} plot
 * @returns {Partial<Plotly.Layout>}
 */
function layoutOf(plot) {
  const hasLegend = plot.series.some(series => series.name);
  return {
    font: {family: 'Arial, Helvetica, sans-serif', size: 12, color: '#1c2733'},
    margin: {l: 60, r: 20, t: 24, b: 44},
    xaxis: axisOf(plot, 'x'),
    yaxis: {...axisOf(plot, 'y'), ...plot.isMap && {scaleanchor: 'x'}},
    showlegend: hasLegend,
    legend: {orientation: 'h', x: 0, y: 1.01, yanchor: 'bottom', tracegroupgap: 0, traceorder: 'normal'},
    hovermode: 'closest',
    hoverlabel: {bgcolor: '#fff', bordercolor: '#8a96a3', font: {color: '#1c2733'}, align: 'left'},
    bargap: 0.05,
    ...plot.colours && {coloraxis: colourAxisOf(plot.colours)},
  };
}

/**
 * @param {Plot} plot
 * @param {'x' | 'y'} name
 * @returns {Partial<Plotly.LayoutAxis>}
 */
function axisOf(plot, name) {
  const {title, isLog, isReversed, isWhole, range} = plot[name];
  const [low, high] = isLog ? spanOf(plot, name) : [0, 0];
  const ends = range?.map(end => isLog ? Math.log10(end) : end);
  const largest = plot.series.flatMap(series => series[name])
    .reduce((/** @type {number} */ most, at) => Math.max(most, Math.abs(at ?? 0)), 0);

  // Map coordinates keep all their digits.
  const isPlain = !isLog && largest >= 1e-2 && largest < 1e8;
  return {
    title: {text: asText(title), standoff: 8},
    type: isLog ? 'log' : 'linear',
    ...ends ? {range: isReversed ? ends.reverse() : ends} : {autorange: isReversed ? 'reversed' : true},
    ...name === 'y' && plot.series.some(series => series.errors) && {autorangeoptions: limitsOfErrorBars(plot)},
    ...isWhole && largest < 8 && {dtick: 1},
    ...isLog && {minorloglabels: 'complete'},

    // Labels at every digit of a decade would run into each other.
    ...isLog && name === 'x' && {nticks: Math.max(3, Math.ceil(high - low) + 1)},
    exponentformat: isPlain ? 'none' : 'e',
    hoverformat: isPlain && largest > 1e3 ? '.1~f' : '.4~g',
    showgrid: !plot.hidesGrid,
    gridcolor: '#eaedf0',
    zeroline: false,
    showline: true,
    mirror: true,
    linecolor: '#808080',
    ticks: 'outside',
    automargin: true,
  };
}
