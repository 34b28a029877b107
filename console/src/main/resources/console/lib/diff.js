/** @typedef {{mark: ' ' | '-' | '+', text: string}} Line */

/** The search takes memory by the square of the edits. Past this many, the rest shows as replaced whole. */
const MOST_EDITS = 2000;

/**
 * The shortest edit script between two texts, by lines (Myers, 1986).
 * @param {string} before
 * @param {string} after
 * @returns {Line[]}
 */
export function diffLines(before, after) {
  const [a, b] = [lines(before), lines(after)];
  /** @type {number[][]} for each number of edits d, how far into a the diagonals -d, -d + 2, ... d reach */
  const reach = [];
  for (let d = 0; d <= MOST_EDITS; d++) {
    reach.push([]);
    for (let i = 0; i <= d; i++) {
      let x = d === 0 ? 0 : step(reach[d - 1], i).x;
      let y = x - (2 * i - d);
      while (x < a.length && y < b.length && a[x] === b[y]) [x, y] = [x + 1, y + 1];
      reach[d].push(x);
      if (x >= a.length && y >= b.length) return trace(a, b, reach, i);
    }
  }
  return [...marked('-', a), ...marked('+', b)];
}

/**
 * The better of the two edits that lead onto a diagonal.
 * @param {number[]} previous
 * @param {number} i
 */
function step(previous, i) {
  const adds = i === 0 || (i < previous.length && previous[i - 1] < previous[i]);
  return { adds, x: adds ? previous[i] : previous[i - 1] + 1 };
}

/**
 * @param {string[]} a
 * @param {string[]} b
 * @param {number[][]} reach
 * @param {number} i where the last step ended
 */
function trace(a, b, reach, i) {
  const pieces = [];
  for (let d = reach.length - 1; d > 0; d--) {
    const { adds, x } = step(reach[d - 1], i);
    pieces.push(marked(' ', a.slice(x, reach[d][i])));
    pieces.push(adds ? marked('+', [b[x - (2 * i - d) - 1]]) : marked('-', [a[x - 1]]));
    if (!adds) i--;
  }
  pieces.push(marked(' ', a.slice(0, reach[0][0])));
  return pieces.reverse().flat();
}

/**
 * @param {Line['mark']} mark
 * @param {string[]} texts
 */
function marked(mark, texts) {
  return texts.map((text) => ({ mark, text }));
}

/** @param {string} text */
function lines(text) {
  return text ? text.replace(/\r?\n$/, '').split(/\r?\n/) : [];
}
