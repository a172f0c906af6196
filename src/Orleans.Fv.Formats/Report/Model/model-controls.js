// The explorer's inputs. Each has a name, by which a test or a screen reader finds it.

/**
 * @param {string} name
 * @param {string[]} options
 * @param {number} chosen
 * @param {(index: number) => void} onChange
 */
function optionInput(name, options, chosen, onChange) {
  const select = element('select', {name, ariaLabel: name}, ...options.map(text => element('option', {}, text)));
  select.selectedIndex = chosen;
  select.onchange = () => onChange(select.selectedIndex);
  return select;
}

/**
 * @param {string} name
 * @param {() => void} onChange
 */
function numberInput(name, onChange) {
  return element('input', {type: 'number', step: 'any', name, ariaLabel: name, onchange: onChange});
}

/**
 * Marks inputs that cannot be used, and says why when the pointer is on them.
 * @param {HTMLInputElement[]} inputs
 * @param {boolean} areValid
 * @param {string} remedy
 */
function checkInputs(inputs, areValid, remedy) {
  for (const input of inputs) {
    input.setCustomValidity(areValid ? '' : remedy);
    input.title = areValid ? '' : remedy;
  }

  return areValid;
}

/** @type {(...parts: (Node | string)[]) => HTMLElement} */
const inputGroup = (...parts) => element('span', {className: 'group'}, ...parts);

/** The choice of an array and of its colours. */
class ArrayChoice {
  /**
   * @param {string} name
   * @param {(ShownArray | undefined)[]} arrays
   * @param {ShownArray | undefined} array The one that is chosen at first.
   * @param {() => void} onChange
   */
  constructor(name, arrays, array, onChange) {
    this.array = array;

    /** @type {Map<string, Span>} What the reader has typed, by the title of the colours. */
    this.ranges = new Map();
    const changed = () => {
      this.fill();
      onChange();
    };
    this.ends = ['low', 'high'].map(end => numberInput(`${name} ${end}`, () => this.readRange() && onChange()));
    const reset = element('button', {name: `${name} reset`}, 'Reset');
    reset.onclick = () => {
      this.ranges.delete(this.array?.colours.title ?? '');
      changed();
    };
    const select = optionInput(name, arrays.map(one => one?.name ?? 'nothing'), arrays.indexOf(array), index => {
      this.array = arrays[index];
      changed();
    });

    /** @type {HTMLElement} */
    this.range = inputGroup('from', this.ends[0], 'to', this.ends[1], reset);

    /** @type {HTMLElement[]} */
    this.inputs = [select, this.range];
    this.fill();
  }

  /** @returns {ColourScale | undefined} */
  get colours() {
    return this.array && {...this.array.colours, range: this.ranges.get(this.array.colours.title) ?? this.array.colours.range};
  }

  fill() {
    this.range.hidden = !this.array;
    this.colours?.range.forEach((end, i) => this.ends[i].value = figureOf(end, 4));
    checkInputs(this.ends, true, '');
  }

  readRange() {
    const [low, high] = this.ends.map(end => end.valueAsNumber);
    const isLog = this.array?.colours.isLog;
    const remedy = `Give two ${isLog ? 'positive ' : ''}numbers, the lower first.`;
    const isValid = checkInputs(this.ends, low < high && (low > 0 || !isLog), remedy);
    if (isValid) {
      this.ranges.set(this.array?.colours.title ?? '', [low, high]);
    }

    return isValid;
  }
}

/** The elevation or the depth of the slice. */
class SliceChoice {
  /**
   * @param {ReturnType<typeof openingSlice>} opening
   * @param {number} depthShown
   * @param {() => void} onChange
   */
  constructor(opening, depthShown, onChange) {
    this.opening = opening;
    this.depthShown = depthShown;
    this.isByDepth = opening.isByDepth;
    this.level = 0;
    const move = (/** @type {number} */ level) => {
      this.moveTo(level);
      onChange();
    };
    const select = optionInput('slice by', ['elevation', 'depth below the ground'], Number(this.isByDepth), index => {
      this.isByDepth = index === 1;
      move(this.rounded(opening.ground - this.level));
    });
    this.slider = element('input', {type: 'range', step: 'any', name: 'slice slider', ariaLabel: 'slice slider'});
    this.slider.oninput = () => move(this.rounded(this.slider.valueAsNumber));
    this.number = numberInput('slice level', () => Number.isFinite(this.number.valueAsNumber) && move(this.number.valueAsNumber));
    this.inputs = inputGroup('Slice at the', select, this.slider, this.number, 'm');
    this.moveTo(this.rounded(this.isByDepth ? opening.depth : opening.ground - opening.depth));
  }

  /** @param {number} level */
  rounded(level) {
    return Number(metresOf(level, 10 * this.depthShown));
  }

  /** @param {number} level */
  moveTo(level) {
    const [low, high] = this.isByDepth ? [0, this.depthShown] : [this.opening.lowest - this.depthShown, this.opening.highest];
    Object.assign(this.slider, {min: low, max: high, value: level});
    [this.level, this.number.value] = [level, `${level}`];
  }
}

/** The ends of the reader's own line. */
class LineChoice {
  /** @param {() => void} onChange */
  constructor(onChange) {
    /** @type {Path | undefined} */
    this.path = undefined;
    this.onChange = onChange;
    this.ends = ['from east', 'from north', 'to east', 'to north'].map(name => numberInput(name, () => this.read()));
    const [x0, y0, x1, y1] = this.ends;
    this.inputs = inputGroup('Drag on the slice for a section of your own, or type its ends: from', x0, y0, 'to', x1, y1);
    this.ends.forEach((end, i) => end.placeholder = i % 2 ? 'north' : 'east');
  }

  /** @type {(from: Place, to: Place) => void} */
  set(from, to) {
    const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
    [...from, ...to].forEach((value, i) => this.ends[i].value = metresOf(value, length));
    this.read();
  }

  read() {
    const [x0, y0, x1, y1] = this.ends.map(end => end.valueAsNumber);
    const length = Math.hypot(x1 - x0, y1 - y0);
    if (checkInputs(this.ends, length !== 0, 'Give two different places.') && length > 0) {
      this.path = straightPath([x0, y0], [x1, y1]);
      this.onChange();
    }
  }
}
