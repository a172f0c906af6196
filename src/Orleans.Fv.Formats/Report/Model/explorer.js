const EXAGGERATIONS = [1, 2, 5, 10, 20, 50, 100];

/** The model's part of the page: sections, a slice, the layers under a place, and the inputs that steer them. */
class ModelExplorer {
  /**
   * @param {HTMLElement} place
   * @param {ModelData} data
   */
  constructor(place, data) {
    const model = new ShownModel(data);
    const second = model.arrays.find(array => array.isShownToo);
    this.place = place;
    this.model = model;
    this.paths = pathsOf(data, model);
    this.isFaded = true;

    /** @type {{depth: number, stretch?: number}} */
    this.shape = {depth: openingDepth(model, data.depth)};
    this.choices = [
      new ArrayChoice('array', model.arrays, model.arrays[0], () => this.redrawAll()),
      new ArrayChoice('second array', [undefined, ...model.arrays], second, () => this.redrawAll()),
    ];
    this.shownPaths = openingPaths(model, this.paths, second ? 2 : 3);
    const opening = openingSlice(model, second ?? model.arrays[0], this.shape.depth);
    this.height = new SliceChoice(opening, this.shape.depth, () => this.redraw(this.slice));
    this.own = new LineChoice(() => this.showOwnSection());
    this.drawsByClicks = !model.isOfSoundings;

    /** @type {{place: Place, sight: Sight}} */
    this.pick = {place: [model.focus[0], model.focus[1]], sight: {...SHARP_SIGHT, reach: Infinity}};

    /** @type {Set<{show(looks: Look[]): Promise<unknown>}>} */
    this.stale = new Set();

    /** @type {Promise<void> | undefined} */
    this.drawing = undefined;

    place.append(this.toolbar());
    this.sections = this.shownPaths.map((_, number) => this.addSection(number));
    const [slices, drawn, layers] = ['slices', 'drawn', 'layers'].map(className => element('div', {className}));
    place.append(...model.isLayered ? [] : [this.sliceToolbar()], element('div', {className: 'plan'}, slices, drawn, layers));
    this.slice = this.addSlice(slices);
    this.ownSection = this.panel(drawn, zoom => this.own.path && sectionOf(model, this.own.path, this.shape, zoom));
    this.layers = this.addLayers(layers);
  }

  toolbar() {
    const [first, second] = this.choices;
    const fade = element('input', {type: 'checkbox', name: 'fade', checked: this.isFaded});
    fade.onchange = () => {
      this.isFaded = fade.checked;
      this.redrawAll();
    };
    const depth = numberInput('depth', () => {
      if (checkInputs([depth], depth.valueAsNumber > 0, 'Give a positive depth.')) {
        this.reshape({...this.shape, depth: depth.valueAsNumber});
      }
    });
    depth.value = `${this.shape.depth}`;
    const scales = ['automatic', 'true', ...EXAGGERATIONS.slice(1).map(times => `${times} times`)];
    const scale = optionInput('scale', scales, 0, index => this.reshape({...this.shape, stretch: EXAGGERATIONS[index - 1]}));
    return element('div', {className: 'controls main'},
      inputGroup('Show', ...first.inputs),
      inputGroup('and', ...second.inputs),
      inputGroup('down to', depth, 'm'),
      inputGroup('Vertical scale', scale),
      ...this.model.arrays.some(array => array.fadedBy) ? [element('label', {}, fade, ' Fade by the DOI index')] : []);
  }

  sliceToolbar() {
    const effects = ['shows the layers there', 'sets an end of your line'];
    const clicks = optionInput('click', effects, Number(this.drawsByClicks), index => this.drawsByClicks = index === 1);
    return element('div', {className: 'controls'}, this.height.inputs, inputGroup('A click on it', clicks), this.own.inputs);
  }

  /**
   * @param {HTMLElement} place
   * @param {(zoom?: Zoom) => Cut | undefined} cutOf
   * @param {Partial<CutListener>} listener
   */
  panel(place, cutOf, listener = {}) {
    const onClick = (/** @type {Probe} */ probe) => {
      this.pick = probe;
      this.redraw(this.layers);
    };
    return new CutPanel(place, cutOf, {onClick, redraw: panel => this.redraw(panel), ...listener});
  }

  /** @param {number} number Its place among those shown. */
  addSection(number) {
    const all = [...this.paths.survey, ...this.paths.crossing];
    const select = optionInput(`section ${number + 1}`, all.map(path => path.name), all.indexOf(this.shownPaths[number]), index => {
      [this.shownPaths[number], panel.zoom] = [all[index], undefined];
      this.redraw(panel, this.slice);
    });
    const place = element('div', {className: 'cut'}, element('div', {className: 'choice', hidden: this.model.isLayered}, select));
    const panel = this.panel(place, zoom => sectionOf(this.model, this.shownPaths[number], this.shape, zoom));
    this.place.append(place);
    return panel;
  }

  /** @param {HTMLElement} place */
  addSlice(place) {
    const paths = () => ({all: this.paths.survey, shown: [...this.shownPaths, ...this.own.path ? [this.own.path] : []]});
    return this.panel(place, zoom => this.model.isLayered ? undefined : sliceOf(this.model, this.height, paths(), zoom), {
      onLine: (from, to) => this.own.set(from, to),
      drawsByClicks: () => this.drawsByClicks,
    });
  }

  /** @param {HTMLElement} place */
  addLayers(place) {
    const figures = this.choices.map(() => new FigureView(place));
    return {
      show: async (/** @type {Look[]} */ looks) => {
        for (const [number, figure] of figures.entries()) {
          figure.frame.hidden = !looks[number];
          await (looks[number] && figure.show(layersFigure(this.model, this.pick, looks[number], this.shape.depth)));
        }
      },
    };
  }

  async showOwnSection() {
    const [frame] = this.ownSection.views.map(view => view.figure.frame);
    const isNew = frame.hidden;
    this.ownSection.zoom = undefined;
    await this.redraw(this.ownSection, this.slice);
    if (isNew) {
      frame.scrollIntoView({block: 'nearest'});
    }
  }

  /** @param {{depth: number, stretch?: number}} shape */
  reshape(shape) {
    const sections = [...this.sections, this.ownSection];
    [this.shape, this.height.depthShown] = [shape, shape.depth];
    this.height.moveTo(this.height.level);
    sections.forEach(panel => panel.zoom = undefined);
    this.redraw(...sections, this.layers);
  }

  redrawAll() {
    return this.redraw(...this.sections, this.slice, this.ownSection, this.layers);
  }

  /**
   * What changes while a figure is being drawn is drawn once, afterwards, so that a slider never runs ahead.
   * @param {{show(looks: Look[]): Promise<unknown>}[]} panels
   */
  redraw(...panels) {
    panels.forEach(panel => this.stale.add(panel));
    return this.drawing ??= this.drawStale();
  }

  async drawStale() {
    this.place.ariaBusy = 'true';
    try {
      for (const panel of this.stale) {
        await new Promise(resolve => setTimeout(resolve));
        this.stale.delete(panel);
        const looks = this.choices.flatMap(({array, colours}) => array && colours ? {array, colours, isFaded: this.isFaded} : []);
        this.place.classList.toggle('paired', looks.length > 1);
        await panel.show(looks);
      }
    } finally {
      [this.drawing, this.place.ariaBusy] = [undefined, 'false'];
    }
  }
}
