/** A plot with its caption and the buttons that save it. It can show another in its place. */
class FigureView {
  /** @param {HTMLElement} place */
  constructor(place) {
    this.canvas = element('div', {className: 'plot'});
    this.caption = element('span');
    const buttons = /** @type {const} */ (['svg', 'png']).map(format =>
      element('button', {title: 'Save the figure as it is shown', onclick: () => this.save(format)}, format.toUpperCase()));
    this.frame = element('figure', {}, this.canvas, element('figcaption', {}, this.caption, ...buttons));
    place.append(this.frame);
  }

  /** @param {CaptionedPlot} figure */
  show({caption, width, height, plot}) {
    this.caption.textContent = caption;
    this.frame.style.width = `${width}px`;
    this.canvas.style.height = `${height}px`;
    return Plotly.react(this.canvas, tracesOf(plot), layoutOf(plot), {
      responsive: true,
      displaylogo: false,
      showTips: false,
      modeBarButtons: [['zoom2d', 'pan2d', 'resetScale2d']],
    });
  }

  /** @param {'svg' | 'png'} format */
  save(format) {
    const filename = (this.caption.textContent ?? '').toLowerCase().match(/[\p{L}\p{N}]+/gu)?.slice(0, 10).join('-') ?? 'figure';
    const size = {width: this.canvas.clientWidth, height: this.canvas.clientHeight, scale: format === 'png' ? 3 : 1};
    return Plotly.downloadImage(this.canvas, {format, filename, ...size});
  }
}
