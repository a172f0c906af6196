/**
 * @typedef {object} CutListener
 * @property {(zoom?: Zoom) => void} onZoom Without a zoom, the whole is asked for.
 * @property {(probe: Probe) => void} onClick
 * @property {(from: Place, to: Place) => void} [onLine] Makes a drag draw a line, unless the reader has chosen to zoom or to pan.
 * @property {() => boolean} [drawsByClicks] Whether two clicks draw one too.
 */

/** The figure of a cut, with what the pointer does on it. It reads the model itself, and not the pixels. */
class CutView {
  /**
   * @param {HTMLElement} place
   * @param {CutListener} listener
   */
  constructor(place, listener) {
    this.listener = listener;
    this.figure = new FigureView(place);
    this.label = element('div', {className: 'reading', hidden: true});
    this.band = element('div', {className: 'band', hidden: true});
    this.figure.frame.append(this.band, this.label);

    /** @type {{cut: Cut, array: ShownArray} | undefined} */
    this.shown = undefined;

    /** @type {Place | undefined} The first end of a line that is being drawn. */
    this.anchor = undefined;
    this.config = {doubleClick: /** @type {const} */ (false), modeBarButtons: [this.buttons()]};
    this.figure.canvas.addEventListener('pointerdown', event => this.press(event));
    this.figure.canvas.addEventListener('pointermove', event => this.follow(event));
    this.figure.canvas.addEventListener('pointerleave', () => this.label.hidden = true);

    // Plotly times a double click itself, and misses it while the first click is being answered.
    this.figure.canvas.addEventListener('mousedown', event => event.detail === 2 && this.listener.onZoom(), {capture: true});
    addEventListener('keydown', event => event.key === 'Escape' && this.setAnchor(undefined));
  }

  /** Plotly keeps the scales of its axes to itself. */
  get layout() {
    return /** @type {any} */ (this.figure.canvas)._fullLayout;
  }

  /**
   * @param {Cut} cut
   * @param {Look} look
   */
  async show(cut, look) {
    const isFirst = !this.shown;
    const figure = paintedCut(cut, look);
    const {xaxis, yaxis, margin} = layoutOf(figure.plot);
    const layout = {
      hovermode: false,
      margin: {...margin, t: 32},
      modebar: {bgcolor: 'rgba(255,255,255,0)', color: '#b5bdc6', activecolor: '#4a5866'},
      dragmode: isFirst ? !this.listener.onLine && 'zoom' : this.layout.dragmode,
      xaxis: {...xaxis, constrain: 'domain'},
      yaxis: {...yaxis, constrain: 'domain', ...cut.stretch && {scaleanchor: 'x', scaleratio: cut.stretch}},
    };
    this.shown = {cut, array: look.array};
    const drawn = await this.figure.show(figure, /** @type {Partial<Plotly.Layout>} */ (layout), this.config);
    if (isFirst) {
      drawn.on('plotly_relayout', change => {
        if (Object.keys(change).some(key => key.includes('.range'))) {
          this.listener.onZoom({x: this.layout.xaxis.range.slice(), y: this.layout.yaxis.range.slice()});
        }
      });
    }
  }

  /** @returns {Plotly.ModeBarButtonAny[]} */
  buttons() {
    /** @type {(title: string, icon: Plotly.Icon, click: () => void) => Plotly.ModeBarButton} */
    const button = (title, icon, click) => ({name: title, title, icon, click});
    const draw = button('Draw a section', Plotly.Icons.drawline, () => Plotly.relayout(this.figure.canvas, {dragmode: false}));
    return [...this.listener.onLine ? [draw] : [], 'zoom2d', 'pan2d', button('Show all', Plotly.Icons.home, () => this.listener.onZoom())];
  }

  /**
   * Where the pointer is, in pixels of the figure and on its axes. The second is held within the axes.
   * @param {PointerEvent} event
   */
  locate({clientX, clientY}) {
    const [box, {xaxis, yaxis}] = [this.figure.canvas.getBoundingClientRect(), this.layout];
    const [left, top] = [clientX - box.left, clientY - box.top];
    const [across, down] = [clamped(left - xaxis._offset, 0, xaxis._length), clamped(top - yaxis._offset, 0, yaxis._length)];
    const isInside = across === left - xaxis._offset && down === top - yaxis._offset;
    return {left, top, isInside, at: /** @type {Place} */ ([xaxis.p2d(across), yaxis.p2d(down)])};
  }

  /** @param {PointerEvent} event */
  follow(event) {
    if (!this.shown || !this.layout) {
      return;
    }

    const {left, top, isInside, at} = this.locate(event);
    this.label.hidden = !isInside;
    this.label.textContent = readingOf(this.shown.cut, this.shown.array, at);
    const isOnRight = left > this.figure.canvas.clientWidth / 2;
    this.label.style.transform = `translate(calc(${left}px ${isOnRight ? '- 100% - 14px' : '+ 14px'}), ${top + 14}px)`;
    if (this.anchor) {
      const {xaxis, yaxis} = this.layout;
      const [x, y] = [xaxis._offset + xaxis.d2p(this.anchor[0]), yaxis._offset + yaxis.d2p(this.anchor[1])];
      this.band.style.transform = `translate(${x}px, ${y}px) rotate(${Math.atan2(top - y, left - x)}rad)`;
      this.band.style.width = `${Math.max(3, Math.hypot(left - x, top - y))}px`;
    }
  }

  /** @param {PointerEvent} event */
  press(event) {
    // In pixels. A shorter drag is a click.
    const LEAST_DRAG = 5;
    const start = this.shown && this.layout && event.button === 0 ? this.locate(event) : undefined;
    if (!start?.isInside) {
      return;
    }

    const {onLine, onClick, drawsByClicks} = this.listener;
    const [draws, earlier] = [onLine && this.layout.dragmode === false, this.anchor];
    if (draws) {
      this.setAnchor(earlier ?? start.at);
      this.follow(event);
    }

    addEventListener('pointerup', released => {
      const end = this.locate(released);
      const isClick = Math.hypot(end.left - start.left, end.top - start.top) < LEAST_DRAG;
      if (draws && (earlier || !isClick)) {
        this.setAnchor(undefined);
        const from = earlier ?? start.at;
        if (from[0] !== end.at[0] || from[1] !== end.at[1]) {
          onLine?.(from, end.at);
        }
      } else if (isClick && this.shown && !(draws && drawsByClicks?.())) {
        this.setAnchor(undefined);
        onClick(this.shown.cut.probe(...end.at));
      }
    }, {once: true});
  }

  /** @param {Place | undefined} place */
  setAnchor(place) {
    [this.anchor, this.band.hidden] = [place, !place];
  }
}

/**
 * The label under the pointer.
 * @param {Cut} cut
 * @param {ShownArray} array
 * @param {Place} at
 */
function readingOf(cut, array, at) {
  const {place, z, depth, slot, line} = cut.probe(...at);
  const [across, up] = [cut.x.range, cut.y.range].map(([low, high]) => high - low);
  const values = [array, array.fadedBy].flatMap(one => {
    const value = one?.at(slot) ?? null;
    return one && value !== null ? `${one.colours.title}: ${figureOf(value, one === array ? one.digits : 2)}` : [];
  });
  const height = Number.isNaN(z) ? '' : `, z ${metresOf(z, up / 10)}`;
  return [
    ...values,
    `x ${metresOf(place[0], across)}, y ${metresOf(place[1], across)}${height}`,
    ...depth >= 0 ? [`${metresOf(depth, up / 10)} m deep`] : [],
    ...line ? [line] : [],
  ].join('\n');
}

/** One cut, in a figure for each array that is shown. They zoom together. */
class CutPanel {
  /**
   * @param {HTMLElement} place
   * @param {(zoom?: Zoom) => Cut | undefined} cutOf
   * @param {Omit<CutListener, 'onZoom'> & {redraw: (panel: CutPanel) => void}} listener
   */
  constructor(place, cutOf, listener) {
    this.cutOf = cutOf;

    /** @type {Zoom | undefined} */
    this.zoom = undefined;
    const onZoom = (/** @type {Zoom | undefined} */ zoom) => {
      this.zoom = zoom;
      listener.redraw(this);
    };
    this.views = [0, 1].map(() => new CutView(place, {...listener, onZoom}));
    this.views.forEach(view => view.figure.frame.hidden = true);
  }

  /** @param {Look[]} looks */
  async show(looks) {
    const cut = this.cutOf(this.zoom);
    for (const [number, view] of this.views.entries()) {
      view.figure.frame.hidden = !cut || !looks[number];
      if (cut && looks[number]) {
        await view.show(cut, looks[number]);
      }
    }
  }
}
