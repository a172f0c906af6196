// Shows one of a gallery's choices at a time, beside its overview and above the figures of its line.

const WIDE_FIGURE = 600;
const TALL_FIGURE = 600;
const PICKED_COLOUR = '#e4002b';

/** A list with buttons for the previous and the next entry. */
class Chooser {
  /**
   * @param {string} noun
   * @param {Choice[]} choices
   * @param {(choice: Choice) => unknown} onChoose
   */
  constructor(noun, choices, onChoose) {
    this.choices = choices;
    const choose = () => onChoose(choices[this.list.selectedIndex]);
    this.list = Object.assign(document.createElement('select'), {ariaLabel: noun, onchange: choose});
    /** @type {(step: number, title: string, sign: string) => HTMLElement} */
    const button = (step, title, sign) => element('button', {title, ariaLabel: title, onclick: () => {
      this.list.selectedIndex = (this.list.selectedIndex + step + choices.length) % choices.length;
      choose();
    }}, sign);
    const buttons = choices.length > 1 ? [button(-1, 'Previous', '◀'), button(1, 'Next', '▶')] : [];
    this.frame = element('span', {className: 'chooser'}, noun);
    this.frame.append(...buttons, this.list, `of ${choices.length}`);
    this.sort(false);
  }

  /** @param {boolean} byMisfit */
  sort(byMisfit) {
    this.choices.sort((one, other) => (byMisfit ? (other.rms ?? 0) - (one.rms ?? 0) : 0) || one.number - other.number);
    this.list.replaceChildren();
    for (const {name, rms} of this.choices) {
      this.list.add(new Option(rms === undefined ? name : `${name} (RMS ${figureOf(rms)})`));
    }
  }

  /** @param {Choice | undefined} choice */
  select(choice) {
    this.list.selectedIndex = choice ? this.choices.indexOf(choice) : -1;
  }
}

/** The figures of one choice after another, in the same frames. */
class FigureRow {
  /**
   * @param {HTMLElement} place
   * @param {(pick: number) => unknown} onPick
   */
  constructor(place, onPick) {
    this.place = place.appendChild(element('div'));
    this.onPick = onPick;
    /** @type {FigureView[]} */
    this.views = [];
    /** @type {CaptionedPlot[]} */
    this.figures = [];
  }

  /** @param {CaptionedPlot[]} figures */
  async show(figures) {
    if (figures === this.figures) {
      return;
    }

    // Plotly keeps the size that a figure was first drawn at.
    const alike = figures.findIndex(({width, height}, i) => width !== this.figures[i]?.width || height !== this.figures[i]?.height);
    for (const unused of this.views.splice(alike < 0 ? figures.length : alike)) {
      Plotly.purge(unused.canvas);
      unused.frame.remove();
    }

    this.figures = figures;
    await Promise.all(figures.map((figure, i) => {
      const view = this.views[i] ??= new FigureView(this.place, this.onPick);
      view.frame.classList.toggle('wide', figure.width > WIDE_FIGURE);
      view.frame.classList.toggle('tall', figure.height > TALL_FIGURE);
      return view.show(figure);
    }));
  }

  /** @param {Partial<Plotly.Shape>[]} shapes */
  mark(shapes) {
    return Promise.all(this.views.map(view => Plotly.relayout(view.canvas, {shapes})));
  }
}

class GalleryView {
  /**
   * @param {HTMLElement} place
   * @param {Gallery} gallery
   */
  constructor(place, gallery) {
    this.gallery = gallery;
    this.drawing = Promise.resolve();
    this.choices = new Chooser(gallery.noun, gallery.choices, choice => this.choose(choice));
    this.lines = new Chooser('Line', gallery.lines, line =>
      this.choose(gallery.choices.find(choice => choice.line === line.number) ?? this.choices.choices[0], line));
    const controls = element('div', {className: 'controls'});
    controls.append(...gallery.lines.length > 0 ? [this.lines.frame] : [], this.choices.frame);
    if (gallery.choices.length > 1 && gallery.choices[0].rms !== undefined) {
      const box = element('input', {type: 'checkbox'});
      box.onchange = () => this.sort(box.checked);
      controls.append(element('label', {}, box, ' Worst fitted first'));
    }

    const grid = element('div', {className: 'figures'});
    place.append(...gallery.note ? [element('p', {}, gallery.note)] : [], controls, grid);
    const row = () => new FigureRow(grid, pick => this.pick(pick));
    this.overview = row();
    this.ofChoice = row();
    this.ofLine = row();
  }

  async show() {
    await this.overview.show(this.gallery.overview ? [this.gallery.overview] : []);
    await this.choose(this.gallery.choices[0]);
  }

  /** @param {boolean} byMisfit */
  sort(byMisfit) {
    this.lines.sort(byMisfit);
    this.choices.sort(byMisfit);
    return this.choose(this.gallery.choices[0]);
  }

  /**
   * One that was left out gives way to the nearest in the list.
   * @param {number} number
   */
  pick(number) {
    const gapTo = (/** @type {Choice} */ choice) => Math.abs(choice.number - number);
    return this.choose(this.gallery.choices.reduce((best, one) => gapTo(one) < gapTo(best) ? one : best));
  }

  /**
   * Drawings take turns, and one that is overtaken while it waits is dropped.
   * @param {Choice} choice
   */
  choose(choice, line = this.gallery.lines.find(one => one.number === choice.line)) {
    this.choices.select(choice);
    this.lines.select(line);
    const turn = this.latest = {};
    const draw = () => turn === this.latest ? this.draw(choice, line) : undefined;
    return this.drawing = this.drawing.then(draw, draw);
  }

  /**
   * @param {Choice} choice
   * @param {Choice | undefined} line
   */
  async draw({x, y, figures, distance, line: own}, line) {
    if (this.gallery.choices.length > 1) {
      await this.overview.mark(this.gallery.overview?.plot.isMap ? ringsAt(x, y) : x.map(cursorAt));
    }

    await this.ofChoice.show(figures);
    await this.ofLine.show(line?.figures ?? []);
    await this.ofLine.mark(distance !== undefined && own === line?.number ? [cursorAt(distance)] : []);
  }
}

/**
 * @param {number[]} x
 * @param {number[]} y
 * @returns {Partial<Plotly.Shape>[]}
 */
function ringsAt(x, y) {
  const [radius, width] = x.length > 30 ? [5, 1] : x.length > 1 ? [9, 1.2] : [10, 2];
  const ring = {x0: -radius, x1: radius, y0: -radius, y1: radius, line: {color: PICKED_COLOUR, width}};
  return x.map((xanchor, i) => ({type: 'circle', xanchor, yanchor: y[i], xsizemode: 'pixel', ysizemode: 'pixel', ...ring}));
}

/**
 * @param {number} x
 * @returns {Partial<Plotly.Shape>}
 */
function cursorAt(x) {
  return {type: 'line', x0: x, x1: x, yref: 'paper', y0: 0, y1: 1, layer: 'below', line: {color: PICKED_COLOUR, width: 1.5}};
}
