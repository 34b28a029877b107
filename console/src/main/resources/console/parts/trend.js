// The fleet's results over time, as stacked columns. Each result has a texture of its own as well as a colour.

import { h, svg } from '../lib/dom.js';
import { moment, number } from '../lib/words.js';
import { RESULTS } from './widgets.js';

const HEIGHT = 190;
const DAY_MS = 86_400_000;

/** From the bottom up: what needs attention stands on the axis, where its height is easiest to compare. */
const STACK = /** @type {Result[]} */ (['noncompliant', 'error', 'unknown', 'compliant']);

/** @type {Record<Result, string>} strokes in a tile of 6 by 6 */
const TEXTURES = {
  compliant: '',
  noncompliant: 'M-1 1l2-2M0 6l6-6M5 7l2-2',
  unknown: 'M2 3h2',
  error: 'M0 3h6M3 0v6',
};

/** @param {TrendPoint} point */
export function total({ results }) {
  return RESULTS.reduce((sum, result) => sum + results[result], 0);
}

/** @param {TrendPoint[]} points at even steps */
export function trendChart(points) {
  const top = roundUp(Math.max(...points.map(total)));
  const [first, last] = [points[0], points[points.length - 1]];
  const long = Date.parse(last.time) - Date.parse(first.time) > 2 * DAY_MS;
  const label = new Intl.DateTimeFormat(undefined, long ? { month: 'short', day: 'numeric' } : { timeStyle: 'short' });
  const quarters = points.length < 8 ? [0] : [0, 1, 2, 3];
  const ticks = quarters.map((quarter) => points[Math.floor((points.length * quarter) / 4)]);
  return h(
    'figure',
    { class: 'trend' },
    h(
      'div',
      { class: 'scale', 'aria-hidden': 'true' },
      [top, top / 2, 0].map((value) => h('span', {}, number(value))),
    ),
    svg(
      'svg',
      { height: HEIGHT, role: 'img', 'aria-label': `From ${describe(first)} to ${describe(last)}` },
      svg('defs', {}, RESULTS.map(texture)),
      [0.5, HEIGHT / 2, HEIGHT - 0.5].map((y) => svg('line', { x1: 0, x2: '100%', y1: y, y2: y })),
      points.map((point, i) => column(point, i, points.length, top)),
    ),
    h(
      'div',
      { class: 'times', 'aria-hidden': 'true' },
      ticks.map((point) => h('span', {}, label.format(new Date(point.time)))),
      h('span', {}, 'now'),
    ),
    h(
      'figcaption',
      {},
      RESULTS.map((result) => h('span', {}, swatch(result), result)),
    ),
  );
}

/**
 * @param {TrendPoint} point
 * @param {number} index
 * @param {number} columns
 * @param {number} top
 */
function column(point, index, columns, top) {
  const across = { x: `${(100 * index) / columns}%`, width: `${100 / columns}%` };
  let y = HEIGHT;
  return svg(
    'g',
    {},
    svg('title', {}, describe(point)),
    STACK.filter((result) => point.results[result] > 0).map((result) => {
      const height = (HEIGHT * point.results[result]) / top;
      y -= height;
      return svg('rect', { ...across, y, height, fill: `url(#texture-${result})` });
    }),
  );
}

/** @param {Result} result */
function texture(result) {
  return svg(
    'pattern',
    { id: `texture-${result}`, class: result, width: 6, height: 6, patternUnits: 'userSpaceOnUse' },
    svg('rect', { width: 6, height: 6 }),
    TEXTURES[result] && svg('path', { d: TEXTURES[result] }),
  );
}

/** @param {Result} result */
function swatch(result) {
  return svg(
    'svg',
    { width: 14, height: 14, 'aria-hidden': 'true' },
    svg('rect', { width: 14, height: 14, rx: 3, fill: `url(#texture-${result})` }),
  );
}

/** @param {TrendPoint} point */
function describe({ time, results }) {
  return `${moment(time)}: ${RESULTS.map((result) => `${number(results[result])} ${result}`).join(', ')}`;
}

/**
 * A round top for the scale, whose half is whole too.
 * @param {number} most
 */
function roundUp(most) {
  const step = 2 * 10 ** Math.max(0, Math.floor(Math.log10(most / 2)));
  return Math.max(2, Math.ceil(most / step) * step);
}
