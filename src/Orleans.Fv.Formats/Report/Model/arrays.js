// Reads the numbers that BinaryJson.cs and DecimalCodes.cs wrote.

/** @param {Packed} packed */
function doublesOf(packed) {
  return new Float64Array(bytesOf(packed).buffer);
}

/**
 * Points or boxes.
 * @param {Packed} packed
 * @param {number} size The numbers of each.
 */
function tuplesOf(packed, size) {
  const all = doublesOf(packed);
  return Array.from({length: all.length / size}, (_, i) => [...all.subarray(size * i, size * (i + 1))]);
}

/**
 * The arrays that were written, and the conductivity.
 * @param {ArrayData[]} written
 */
function modelArraysOf(written) {
  const arrays = written.map(decodedArray);
  for (const [i, array] of arrays.entries()) {
    // Epochs are compared by their colours.
    const ends = written.filter(other => other.colours.title === array.colours.title).flatMap(other => other.colours.range);
    array.colours = {...array.colours, range: [Math.min(...ends), Math.max(...ends)]};
    array.fadedBy = arrays.find(other => other.name === written[i].fadedBy);
  }

  const resistivities = arrays.filter(array => array.name.startsWith('Resistivity'));
  return [...arrays, ...resistivities.map(conductivityOf)];
}

/**
 * @param {ArrayData} data
 * @returns {ShownArray}
 */
function decodedArray({name, kind, colours, digits, lowestDecade, isSigned, isShownToo, codes: packed}) {
  const codes = new Uint16Array(bytesOf(packed).buffer);
  const firstMantissa = 10 ** (digits - 1);
  const units = Array.from({length: 37}, (_, decade) => 10 ** (lowestDecade + decade) / firstMantissa);

  /** @param {number} slot */
  function at(slot) {
    const code = slot < 0 ? 0 : codes[slot];
    if (code < 2) {
      return code === 0 ? null : 0;
    }

    const rank = isSigned ? (code - 2) >> 1 : code - 2;
    const magnitude = (firstMantissa + rank % (9 * firstMantissa)) * units[Math.floor(rank / (9 * firstMantissa))];
    return isSigned && code % 2 === 1 ? -magnitude : magnitude;
  }

  return {name, kind, colours, digits, isShownToo, at};
}

/**
 * The reciprocal of a rounded number is sure to fewer digits.
 * @param {ShownArray} resistivity
 * @returns {ShownArray}
 */
function conductivityOf({name, colours, digits, fadedBy, at}) {
  return {
    name: name.replace('Resistivity', 'Conductivity'),
    kind: 'conductivity',
    colours: {...colours, title: 'Conductivity (S/m)', range: [1 / colours.range[1], 1 / colours.range[0]]},
    digits: digits - 1,
    fadedBy,
    at(slot) {
      const value = at(slot);
      return value === null ? null : 1 / value;
    },
  };
}
