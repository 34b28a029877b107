import { fill, h, redraw } from '../lib/dom.js';
import { number } from '../lib/words.js';
import { trouble } from './widgets.js';

/**
 * @template T
 * @typedef {[heading: string, cell: (item: T) => Child, style?: string]} Column
 */

/**
 * On a narrow screen each row becomes a block, in which a cell shows its column's heading.
 * @template T
 * @param {Column<T>[]} columns
 * @param {T[]} items
 */
export function table(columns, items) {
  return h('table', {}, head(columns), h('tbody', {}, rows(columns, items)));
}

/**
 * @template T
 * @param {Column<T>[]} columns
 */
function head(columns) {
  return h(
    'thead',
    {},
    h(
      'tr',
      {},
      columns.map(([name, , style]) => h('th', { scope: 'col', class: style }, name)),
    ),
  );
}

/**
 * @template T
 * @param {Column<T>[]} columns
 * @param {T[]} items
 */
function rows(columns, items) {
  return items.map((item) =>
    h(
      'tr',
      {},
      columns.map(([name, cell, style]) => h('td', { class: style, 'data-heading': name }, cell(item))),
    ),
  );
}

/**
 * A list of the API, a page at a time.
 * @template T
 * @param {object} list
 * @param {Column<T>[]} list.columns
 * @param {(paging: {limit: number, cursor?: string}) => Promise<Page<T>>} list.load
 * @param {() => Child} list.whenEmpty
 * @param {number} [list.limit]
 */
export function pagedTable({ columns, load, whenEmpty, limit = 50 }) {
  const body = h('tbody');
  const grid = h('table', { hidden: true }, head(columns), body);
  const message = h('div');
  const range = h('span', { class: 'muted', role: 'status' });
  const back = h('button', { type: 'button', click: () => turn(cursors.slice(0, -1)) }, 'Previous');
  const onward = h('button', { type: 'button', click: () => next && turn([...cursors, next]) }, 'Next');
  const pager = h('div', { class: 'pager', hidden: true }, range, back, onward);
  const element = h('div', {}, message, grid, pager);
  /** @type {string[]} those that led to the page shown */
  let cursors = [];
  /** @type {string | null} */
  let next = null;
  let latest = 0;

  /** Reads the present page again. Of answers that overtake each other, the last one asked for is shown. */
  async function refresh() {
    const mine = ++latest;
    const page = await load({ limit, cursor: cursors.at(-1) });
    if (mine !== latest) return;
    if (!page.items.length && cursors.length) return go(cursors.slice(0, -1));
    next = page.next;
    redraw(body, rows(columns, page.items));
    redraw(message, !page.items.length && whenEmpty());
    const skipped = cursors.length * limit;
    redraw(range, `${number(skipped + 1)} to ${number(skipped + page.items.length)}`);
    grid.hidden = !page.items.length;
    pager.hidden = !next && !cursors.length;
    back.disabled = !cursors.length;
    onward.disabled = !next;
  }

  /**
   * @param {string[]} to
   * @returns {Promise<void>}
   */
  async function go(to) {
    cursors = to;
    try {
      await refresh();
    } catch (failure) {
      fill(message, trouble(failure));
      grid.hidden = pager.hidden = true;
    }
  }

  /** @param {string[]} to */
  async function turn(to) {
    await go(to);
    element.tabIndex = -1;
    element.focus({ preventScroll: true });
    if (element.getBoundingClientRect().top < 0) element.scrollIntoView();
  }

  return { element, refresh, start: () => go([]) };
}
