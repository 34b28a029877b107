import { get, path, withQuery } from '../lib/api.js';
import { h, redraw } from '../lib/dom.js';
import { count, number } from '../lib/words.js';
import { feed } from '../parts/feed.js';
import { filters, select } from '../parts/forms.js';
import { table } from '../parts/table.js';
import { total, trendChart } from '../parts/trend.js';
import { RESULTS, badge, bar, card, code, empty, heading, link, muted, severity } from '../parts/widgets.js';
import { noEndpoints } from './endpoints.js';
import { advisoryName, noExposures, uncheckedNotice } from './vulnerabilities.js';

const RANKED = 6;

/** @type {[period: string, words: string, minutes: number][]} */
const WINDOWS = [
  ['PT15M', 'Last 15 minutes', 15],
  ['PT2H', 'Last 2 hours', 120],
  ['P1D', 'Last day', 1440],
  ['P7D', 'Last week', 10_080],
  ['P90D', 'Last 90 days', 129_600],
];

/** @param {import('../lib/view.js').View} view */
export async function overviewPage(view) {
  const period = select(
    'window',
    WINDOWS.map(([value, words]) => [value, words]),
    view.query.window ?? (await fitting()),
  );
  period.ariaLabel = 'Period';
  const [welcome, tiles, trend, rules] = [h('div'), h('div', { class: 'tiles' }), h('div'), h('div')];
  const exposures = h('div', {}, muted('Matching the fleet against the advisories…'));
  const board = h(
    'div',
    { class: 'stack' },
    tiles,
    h(
      'div',
      { class: 'columns' },
      h(
        'div',
        { class: 'stack' },
        card('Results over time', trend, filters(view, refresh, period)),
        card('Rules failed most', rules, link('#/policy', 'Policy')),
      ),
      feed(view),
    ),
    card('Worst exposures', exposures, link('#/vulnerabilities', 'All vulnerabilities')),
  );

  async function refresh() {
    /** @type {Overview} */
    const fleet = await get('/overview', { window: period.value });
    board.hidden = fleet.endpoints === 0;
    redraw(welcome, board.hidden && card('Welcome', noEndpoints()));
    redraw(
      tiles,
      fleetTile(fleet),
      RESULTS.map((result) => resultTile(fleet, result)),
    );
    redraw(trend, trendChart(fleet.trend));
    redraw(rules, failedRules(fleet));
  }

  async function refreshExposures() {
    /** @type {Page<Exposure> & {unchecked: number}} */
    const page = await get('/vulnerabilities', { limit: RANKED });
    const list = page.items.length ? worst(page.items) : noExposures(await get('/advisories/status'));
    redraw(exposures, uncheckedNotice(page), list);
  }

  await refresh();
  // Matching the whole fleet can take a moment, which the rest of the page need not wait for.
  refreshExposures().catch((failure) => redraw(exposures, empty(failure.message)));
  view.keepFresh(refresh);
  view.keepFresh(refreshExposures, () => false);
  return [heading('Overview'), welcome, board];
}

/** The shortest period that holds the fleet's whole life, up to a day: a new fleet would be one sliver of a day. */
async function fitting() {
  /** @type {Overview} */
  const { trend } = await get('/overview', { window: 'P1D' });
  const born = trend.find((point) => total(point) > 0);
  const age = born ? (Date.now() - Date.parse(born.time)) / 60_000 : 0;
  return WINDOWS.find(([, , minutes]) => minutes < 1440 && age <= minutes)?.[0] ?? 'P1D';
}

/** @param {Overview} fleet */
function fleetTile({ endpoints, stale, cloned }) {
  return h(
    'div',
    { class: 'tile' },
    link('#/endpoints', h('span', {}, 'Endpoints'), h('strong', {}, number(endpoints))),
    h(
      'small',
      {},
      stale > 0 ? link('#/endpoints?stale=true', `${number(stale)} stale`) : 'none stale',
      cloned > 0 && [', ', link('#/endpoints?cloned=true', `${number(cloned)} cloned`)],
    ),
  );
}

/**
 * @param {Overview} fleet
 * @param {Result} result
 */
function resultTile({ endpoints, results }, result) {
  const share = (100 * results[result]) / endpoints;
  const percent = share > 0 && share < 1 ? 'under 1' : share > 99 && share < 100 ? 'over 99' : Math.round(share);
  return h(
    'div',
    { class: 'tile' },
    link(withQuery('#/endpoints', { result }), badge(result), h('strong', {}, number(results[result]))),
    h('small', {}, `${percent}% of the fleet`),
  );
}

/** @param {Overview} fleet */
function failedRules({ failedRules }) {
  if (!failedRules.length)
    return empty('No endpoint fails a rule.', link('#/policy', 'Write a rule'), ' and try it out.');
  return h(
    'ol',
    { class: 'ranking' },
    failedRules
      .slice(0, RANKED)
      .map(({ rule, endpoints }) =>
        h(
          'li',
          {},
          link(withQuery('#/endpoints', { rule }), code(rule)),
          bar(endpoints, failedRules[0].endpoints),
          muted(count(endpoints, 'endpoint')),
        ),
      ),
  );
}

/** @param {Exposure[]} exposures */
function worst(exposures) {
  return table(
    [
      ['Advisory', (item) => link(path`#/vulnerabilities/${item.advisory}`, advisoryName(item)), 'key'],
      ['Severity', severity, 'tight'],
      ['Package', (item) => item.packages.join(', '), 'names'],
      ['Summary', (item) => h('span', { class: 'clamp' }, item.summary), 'wide'],
      ['Endpoints', (item) => number(item.endpoints), 'number'],
    ],
    exposures,
  );
}
