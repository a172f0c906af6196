/** A plot with its caption and the buttons that save it. It can show another in its place. */
class FigureView {
  /**
   * @param {HTMLElement} place
   * @param {(pick: number) => unknown} [onPick] Hears of a click on a point of a series that has picks.
   */
  constructor(place, onPick) {
    this.onPick = onPick;
    this.canvas = element('div', {className: 'plot'});
    this.caption = element('span');
    const buttons = /** @type {const} */ (['svg', 'png']).map(format =>
      element('button', {title: 'Save the figure as it is shown', onclick: () => this.save(format)}, format.toUpperCase()));
    this.frame = element('figure', {}, this.canvas, element('figcaption', {}, this.caption, ...buttons));
    place.append(this.frame);
  }

  /**
   * @param {CaptionedPlot} figure
   * @param {Partial<Plotly.Layout>} layout What is to differ from the usual.
   * @param {Partial<Plotly.Config>} config Likewise.
   */
  async show({caption, width, height, plot}, layout = {}, config = {}) {
    this.caption.textContent = caption;
    this.frame.style.width = `${width}px`;
    this.canvas.style.height = `${height}px`;

    // Plotly keeps a plot's first size unless it is given another.
    const size = {width: this.canvas.clientWidth, height};
    const drawn = await Plotly.react(this.canvas, tracesOf(plot), {...layoutOf(plot), ...size, ...layout}, {
      responsive: true,
      displaylogo: false,
      showTips: false,
      modeBarButtons: [['zoom2d', 'pan2d', 'resetScale2d']],
      ...config,
    });

    // With a width of its own it would not follow the window's.
    delete /** @type {Partial<Plotly.Layout>} */ (drawn.layout).width;
    if (this.onPick) {
      drawn.removeAllListeners('plotly_click');
      drawn.on('plotly_click', ({points: [point]}) => {
        const pick = /** @type {{picks?: number[]}} */ (point.data).picks?.[point.pointIndex];
        return pick === undefined || this.onPick?.(pick);
      });
    }

    return drawn;
  }

  /** @param {'svg' | 'png'} format */
  save(format) {
    const filename = (this.caption.textContent ?? '').toLowerCase().match(/[\p{L}\p{N}]+/gu)?.slice(0, 10).join('-') ?? 'figure';
    const size = {width: this.canvas.clientWidth, height: this.canvas.clientHeight, scale: format === 'png' ? 3 : 1};
    return Plotly.downloadImage(this.canvas, {format, filename, ...size});
  }
}
