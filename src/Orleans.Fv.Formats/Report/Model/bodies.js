// The layers and bodies of EarthPieces.cs. Each fills one range of elevations under a place, and is never thinner than a pixel.

/**
 * @param {number} bottom
 * @param {number} top
 * @param {number} least The least thickness. It is made up downward, where the layers that come later lie.
 * @returns {Column | null}
 */
function filledBetween(bottom, top, least = 0) {
  const lowest = top - least < bottom ? top - least : bottom;
  return top > bottom ? {slotAt: z => z > lowest && z <= top ? 0 : -1, levels: () => [top, bottom]} : null;
}

/**
 * A box, a sphere or a cylinder.
 * @param {SolidData} data
 * @returns {Piece}
 */
function solidPiece({kind, bounds}) {
  const [west, east, south, north, bottom, top] = doublesOf(bounds);
  /** @type {(at: number, low: number, high: number, least: number) => boolean} */
  const isWithin = (at, low, high, least) => (at >= low && at <= high) || Math.abs(at - (low + high) / 2) <= least;
  return (x, y, {across, up}) => {
    if (kind === 'box') {
      return isWithin(x, west, east, across) && isWithin(y, south, north, across) ? filledBetween(bottom, top, 2 * up) : null;
    }

    const radius = Math.max((east - west) / 2, across);
    const half = Math.sqrt(radius ** 2 - (x - (west + east) / 2) ** 2 - (y - (south + north) / 2) ** 2);
    const middle = (bottom + top) / 2;
    return kind === 'sphere' ? filledBetween(middle - half, middle + half, 2 * up) : half >= 0 ? filledBetween(bottom, top, 2 * up) : null;
  };
}

/**
 * @param {SlabData} data
 * @returns {Piece}
 */
function slabPiece({bounds, frame}) {
  const centre = tuplesOf(bounds, 2).map(([low, high]) => (low + high) / 2);
  const [size, ...axes] = tuplesOf(frame, 3);
  return (x, y, {across, up}) => {
    let [bottom, top] = [-Infinity, Infinity];
    for (const [a, [east, north, rise]] of axes.entries()) {
      const offset = (x - centre[0]) * east + (y - centre[1]) * north;
      const half = Math.max(size[a] / 2, across * Math.hypot(east, north) + up * Math.abs(rise));

      // Dividing by a slope of zero gives the whole line or nothing.
      const [one, other] = [(-offset - half) / rise, (-offset + half) / rise];
      [bottom, top] = [Math.max(bottom, Math.min(one, other)), Math.min(top, Math.max(one, other))];
    }

    return filledBetween(centre[2] + bottom, centre[2] + top);
  };
}

/**
 * @param {BedData} data
 * @returns {Piece}
 */
function bedPiece(data) {
  const [bottomAt, topAt] = [data.bottom, data.top].map(surfaceOf);
  return (x, y, {up}) => filledBetween(bottomAt(x, y), topAt(x, y), 2 * up);
}

/**
 * @param {SurfaceData} data
 * @returns {(x: number, y: number) => number}
 */
function surfaceOf(data) {
  const [level] = doublesOf(data.level);
  if (!data.heights || !data.area || !data.columns) {
    return () => level;
  }

  const [west, east, south, north] = doublesOf(data.area);
  const heights = new Float32Array(bytesOf(data.heights).buffer);
  const [columns, rows] = [data.columns, heights.length / data.columns];
  return (x, y) => {
    const [u, v] = [clamped((x - west) / (east - west), 0, 1) * (columns - 1), clamped((y - south) / (north - south), 0, 1) * (rows - 1)];
    const [i, j] = [Math.min(Math.floor(u), columns - 2), Math.min(Math.floor(v), rows - 2)];
    return level + bilinear(heights, i + j * columns, columns, u - i, v - j);
  };
}
