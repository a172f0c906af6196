// Arithmetic that the explorer's scripts share.

/** @type {(value: number, low: number, high: number) => number} */
const clamped = (value, low, high) => Math.min(high, Math.max(low, value));

/** @type {(from: number, to: number, part: number) => number} */
const partWay = (from, to, part) => from + part * (to - from);

/**
 * Between four values of an array in rows.
 * @type {(values: ArrayLike<number>, first: number, row: number, u: number, v: number) => number}
 */
const bilinear = (values, first, row, u, v) =>
  partWay(partWay(values[first], values[first + 1], u), partWay(values[first + row], values[first + row + 1], u), v);

/**
 * The cell between ascending nodes that holds a position, or the nearest. A node belongs to the cell before it.
 * @param {ArrayLike<number>} nodes
 * @param {number} position
 */
function cellAmong(nodes, position) {
  let [low, high] = [0, nodes.length - 2];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (position > nodes[middle]) {
      low = middle;
    } else {
      high = middle - 1;
    }
  }

  return low;
}

/**
 * How far into a cell a position lies, from 0 to 1.
 * @type {(nodes: ArrayLike<number>, cell: number, position: number) => number}
 */
const partOfCell = (nodes, cell, position) => clamped((position - nodes[cell]) / (nodes[cell + 1] - nodes[cell]) || 0, 0, 1);

/**
 * The middles of equal parts of a range.
 * @type {(range: Span, count: number) => number[]}
 */
const middlesOf = ([from, to], count) => Array.from({length: count}, (_, i) => partWay(from, to, (i + 0.5) / count));

/**
 * At most so many items, evenly spread.
 * @template T
 * @param {T[]} items
 * @param {number} most
 */
function evenlyFrom(items, most) {
  return items.length <= most ? items : middlesOf([0, items.length], most).map(place => items[Math.floor(place)]);
}

/**
 * The value that a part of some values lie below.
 * @type {(values: number[], part: number) => number}
 */
const quantileOf = (values, part) => Float64Array.from(values).sort()[Math.floor(part * values.length)];

/**
 * A length or a coordinate, to a part of the range that is in view.
 * @param {number} value
 * @param {number} range
 */
function metresOf(value, range) {
  return `${Number(value.toFixed(clamped(3 - Math.floor(Math.log10(range)), 0, 6)))}`;
}
