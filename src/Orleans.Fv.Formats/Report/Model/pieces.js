// The meshes of CellPieces.cs and GridPieces.cs.

/**
 * @param {PieceData} data
 * @returns {Piece}
 */
function pieceOf(data) {
  switch (data.kind) {
    case 'grid':
      return gridPiece(data);
    case 'tree':
      return treePiece(data);
    case 'soundings':
      return soundingsPiece(data);
    case 'sections':
      return sectionsPiece(data);
    case 'bed':
      return bedPiece(data);
    case 'slab':
      return slabPiece(data);
    default:
      return solidPiece(data);
  }
}

/**
 * Its sides and its bottom continue outward.
 * @param {GridData} data
 * @returns {Piece}
 */
function gridPiece({frame, axes, isRadial, reachesUp, elevations}) {
  const [[x0, y0], [east, north]] = tuplesOf(frame, 3);
  const [us, vs, zs] = axes.map(doublesOf);
  const bent = elevations && new Float32Array(bytesOf(elevations).buffer);
  const downward = zs.slice().reverse();
  return (x, y) => {
    const u = isRadial ? Math.hypot(x - x0, y - y0) : (x - x0) * east + (y - y0) * north;
    const v = (y - y0) * east - (x - x0) * north;
    const [i, j] = [cellAmong(us, u), cellAmong(vs, v)];
    const [intoU, intoV] = [partOfCell(us, i, u), partOfCell(vs, j, v)];
    const nodes = bent ? zs.map((_, k) => bilinear(bent, i + us.length * (j + vs.length * k), us.length, intoU, intoV)) : zs;
    return {
      slotAt: z => z > nodes[nodes.length - 1] && !reachesUp ? -1 : i + (us.length - 1) * (j + (vs.length - 1) * cellAmong(nodes, z)),
      levels: () => bent ? nodes.slice().reverse() : downward,
    };
  };
}

/**
 * @param {TreeData} data
 * @returns {Piece}
 */
function treePiece(data) {
  const [xs, ys, zs] = data.axes.map(doublesOf);
  const root = Math.min(xs.length, ys.length, zs.length) - 1;
  const [across, along, up] = [xs, ys, zs].map(nodes => (nodes.length - 1) / root);
  const links = treeLinksOf(bytesOf(data.nodes), across * along * up);
  return (x, y) => {
    const [i, j] = [cellAmong(xs, x), cellAmong(ys, y)];

    /** @param {number} k */
    function leafAt(k) {
      let [link, size] = [links[Math.floor(i / root) + across * (Math.floor(j / root) + along * Math.floor(k / root))], root];
      while (link > 0) {
        size /= 2;
        link = links[link + (i & size ? 1 : 0) + (j & size ? 2 : 0) + (k & size ? 4 : 0)];
      }

      return {slot: -link - 1, size};
    }

    return {
      slotAt: z => z > zs[zs.length - 1] && !data.reachesUp ? -1 : leafAt(cellAmong(zs, z)).slot,
      levels() {
        const levels = [];
        for (let node = zs.length - 1; node > 0; node -= leafAt(node - 1).size) {
          levels.push(zs[node]);
        }

        return [...levels, zs[0]];
      },
    };
  };
}

/**
 * For each node, the roots first: where its eight children start, or −1 − its slot, or 0 if it was left out.
 * @param {Uint8Array} nodes Depth first.
 * @param {number} roots
 */
function treeLinksOf(nodes, roots) {
  const [LEAF, SPLIT] = [0, 1];
  const links = new Int32Array(nodes.length);
  let [read, used, slots] = [0, roots, 0];

  /** @type {(first: number, count: number) => void} */
  const fill = (first, count) => {
    for (let place = first; place < first + count; place++) {
      const node = nodes[read++];
      if (node === LEAF) {
        links[place] = -++slots;
      } else if (node === SPLIT) {
        links[place] = used;
        used += 8;
        fill(links[place], 8);
      }
    }
  };
  fill(0, roots);
  return links;
}

/**
 * The lowest layer has no bottom.
 * @param {Float64Array} depths
 * @param {number} column
 * @param {number} top
 * @returns {Column}
 */
function hungColumn(depths, column, top) {
  // In metres. It puts a point on an interface into the layer below.
  const ROUNDING = 1e-9;
  return {
    top,
    slotAt: z => z > top ? -1 : column * (depths.length - 1) + cellAmong(depths, top - z + ROUNDING),
    levels: () => depths.map(depth => top - depth),
  };
}

/**
 * @param {SoundingsData} data
 * @returns {Piece}
 */
function soundingsPiece(data) {
  const [depths, tops] = [doublesOf(data.depths), tuplesOf(data.tops, 3)];
  const nearestTo = nearestFinder(tops);
  return (x, y, {across, reach = data.reach}) => {
    const column = nearestTo(x, y, Math.max(reach, 3 * across));
    return column < 0 ? null : {...hungColumn(depths, column, tops[column][2]), place: [tops[column][0], tops[column][1]]};
  };
}

/**
 * Searches outward along the axis on which some places spread most.
 * @param {number[][]} places
 * @returns {(x: number, y: number, reach: number) => number} The index of the nearest within reach, or −1.
 */
function nearestFinder(places) {
  const [width, height] = [0, 1].map(a => places.map(at => at[a])).map(all => quantileOf(all, 0.99) - quantileOf(all, 0.01));
  const axis = width >= height ? 0 : 1;
  const order = [...places.keys()].sort((one, other) => places[one][axis] - places[other][axis]);
  const [along, across] = [axis, 1 - axis].map(a => Float64Array.from(order, index => places[index][a]));
  return (x, y, reach) => {
    const [u, v] = axis === 0 ? [x, y] : [y, x];
    const start = cellAmong(along, u);
    let [least, found] = [reach ** 2, -1];
    for (const step of [1, -1]) {
      for (let i = step > 0 ? start + 1 : start; i >= 0 && i < along.length && (along[i] - u) ** 2 <= least; i += step) {
        const square = (along[i] - u) ** 2 + (across[i] - v) ** 2;
        if (square <= least) {
          [least, found] = [square, order[i]];
        }
      }
    }

    return found;
  };
}

/**
 * @param {SectionsData} data
 * @returns {Piece}
 */
function sectionsPiece(data) {
  const depths = doublesOf(data.depths);
  let columns = 0;
  const lines = data.lines.map(line => {
    const [[x0, y0], [east, north]] = tuplesOf(line.frame, 3);
    const [nodes, tops, first] = [doublesOf(line.along), doublesOf(line.tops), columns];
    columns += nodes.length - 1;
    return {x0, y0, east, north, nodes, tops, first};
  });
  return (x, y, {section}) => {
    let [least, nearest, distance] = [section === undefined ? data.reach : Infinity, -1, 0];
    for (const [index, {x0, y0, east, north, nodes}] of lines.entries()) {
      const along = (x - x0) * east + (y - y0) * north;
      const gap = Math.hypot((y - y0) * east - (x - x0) * north, along - clamped(along, nodes[0], nodes[nodes.length - 1]));
      if (gap < least && (section ?? index) === index) {
        [least, nearest, distance] = [gap, index, along];
      }
    }

    if (nearest < 0) {
      return null;
    }

    const {nodes, tops, first} = lines[nearest];
    const place = cellAmong(nodes, distance);
    return hungColumn(depths, first + place, partWay(tops[place], tops[place + 1], partOfCell(nodes, place, distance)));
  };
}
