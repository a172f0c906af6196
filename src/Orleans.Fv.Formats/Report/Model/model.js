// The index at the depth of investigation.
const DOI_LIMIT = 0.5;

/** @type {Sight} */
const SHARP_SIGHT = {across: 0, up: 0};

/** What lies under any place of a model. */
class ShownModel {
  /** @param {ModelData} data */
  constructor(data) {
    let slots = 0;
    this.pieces = data.pieces.map(piece => ({columnAt: pieceOf(piece), first: (slots += piece.slots) - piece.slots}));
    this.arrays = modelArraysOf(data.arrays);
    this.isWater = bytesOf(data.isWater);
    this.limits = tuplesOf(data.limits, 6);
    this.window = /** @type {Span[]} */ (tuplesOf(data.window, 2));
    this.focus = doublesOf(data.focus);
    this.sensors = tuplesOf(data.sensors, 3);
    this.isAirborne = Boolean(data.isAirborne);
    this.isInverted = Boolean(data.isInverted);
    this.isOfSoundings = data.pieces[0].kind === 'soundings';
    this.isOfColumns = this.isOfSoundings || data.pieces[0].kind === 'sections';

    /** Whether it is the same under every place. */
    this.isLayered = data.pieces.every(piece => piece.kind === 'soundings' ? doublesOf(piece.tops).length === 3
      : piece.kind === 'box' && !doublesOf(piece.bounds).subarray(0, 4).some(Number.isFinite));
  }

  /**
   * @param {Place} place
   * @param {Sight} sight
   * @returns {Column}
   */
  columnAt([x, y], sight = SHARP_SIGHT) {
    /** @type {{column: Column, first: number}[]} */
    const parts = [];
    let floor = -Infinity;
    if (this.limits.every(([west, east, south, north]) => x >= west && x <= east && y >= south && y <= north)) {
      floor = Math.max(this.limits[0][4], this.limits[1][4]);
      for (const {columnAt, first} of this.pieces) {
        const column = columnAt(x, y, sight);
        if (column) {
          parts.push({column, first});
        } else if (this.isOfColumns && parts.length === 0) {
          // A cover is shown only above a column.
          break;
        }
      }
    }

    return {
      top: parts[0]?.column.top,
      place: parts[0]?.column.place,
      levels: () => parts.length === 1
        ? parts[0].column.levels()
        : parts.flatMap(({column}) => Array.from(column.levels())).sort((one, other) => other - one || 0),
      slotAt(z) {
        for (let part = 0; part < parts.length && z >= floor; part++) {
          const slot = parts[part].column.slotAt(z);
          if (slot >= 0) {
            return parts[part].first + slot;
          }
        }

        return -1;
      },
    };
  }

  /**
   * What is not air in a column, from the top down.
   * @param {Column} column
   */
  * layersOf(column) {
    const levels = column.levels();
    for (let i = -1; i < levels.length; i++) {
      const [top, bottom] = [levels[i] ?? Infinity, levels[i + 1] ?? -Infinity];
      const inside = Number.isFinite(top - bottom) ? (top + bottom) / 2 : Number.isFinite(top) ? top - 1 : Math.max(bottom + 1, 0);
      const slot = top > bottom ? column.slotAt(inside) : -1;
      if (this.arrays[0].at(slot) !== null) {
        yield {top, bottom, slot};
      }
    }
  }

  /**
   * The elevation from which depths count: that of the ground or the seafloor. It is NaN where the model has none.
   * @param {Column} column
   */
  groundOf(column) {
    if (column.top !== undefined) {
      return column.top;
    }

    for (const {top, slot} of this.layersOf(column)) {
      if (!this.isWater[slot]) {
        return top === Infinity ? this.window[2][1] : top;
      }
    }

    return NaN;
  }

  /**
   * The elevation of the depth of investigation: the bottom of the lowest cell that the data hold, or null.
   * In a volume it ends at the first gap, since far down the data sense huge cells without telling anything of those above.
   * @param {Column} column
   * @param {ShownArray | undefined} index
   */
  lowestSeen(column, index) {
    let lowest = null;
    for (const {bottom, slot} of index ? this.layersOf(column) : []) {
      if (bottom > -Infinity && (index?.at(slot) ?? 1) < DOI_LIMIT) {
        lowest = bottom;
      } else if (lowest !== null && !this.isOfColumns) {
        break;
      }
    }

    return lowest;
  }
}

/**
 * How little the data say of a slot, from 0 to 1. One without an index is fixed.
 * @param {ShownArray} index
 * @param {number} slot
 */
function fadeOf(index, slot) {
  return clamped(((index.at(slot) ?? 1) - 0.4) / 0.5, 0, 1);
}
