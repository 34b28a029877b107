import { get, path } from '../lib/api.js';
import { h, redraw } from '../lib/dom.js';
import { count, moment, number } from '../lib/words.js';
import { checkbox, field, filters, select } from '../parts/forms.js';
import { pagedTable, table } from '../parts/table.js';
import {
  badge,
  card,
  code,
  empty,
  endpointLink,
  facts,
  heading,
  link,
  muted,
  notice,
  severity,
} from '../parts/widgets.js';
import { noInventory } from './endpoint-software.js';

/** @typedef {import('../lib/view.js').View} View */
/** @typedef {{advisories: number, feeds: {url: string, error: string | null}[]}} Status */

/**
 * People know a vulnerability by its CVE, where it has just one.
 * @param {Rated} rated
 */
export function advisoryName({ advisory, aliases }) {
  const cves = aliases.filter((alias) => alias.startsWith('CVE-'));
  return cves.length === 1 && advisory.endsWith(cves[0]) ? cves[0] : advisory;
}

/** @param {Status} status */
export function noExposures({ advisories }) {
  return advisories > 0
    ? empty(`None of ${count(advisories, 'advisory', 'advisories')} matches.`)
    : empty(
        'No advisories have been imported, so nothing is known to be vulnerable.',
        'Download your distribution’s export from osv.dev, then run ',
        code('muster advisories import all.zip'),
        '.',
      );
}

/**
 * An answer about the fleet means little without the number of endpoints that it cannot speak of.
 * @param {{unchecked: number}} page
 */
export function uncheckedNotice({ unchecked }) {
  return (
    unchecked > 0 &&
    notice(
      'warning',
      `${count(unchecked, 'endpoint')} could not be checked. `,
      link('#/vulnerabilities/unchecked', 'See why'),
    )
  );
}

/** @param {View} view */
async function uncheckedPage(view) {
  const list = pagedTable({
    /** @type {import('../parts/table.js').Column<{endpoint: string, explanation: string}>[]} */
    columns: [
      ['Endpoint', ({ endpoint }) => endpointLink(endpoint), 'key'],
      ['Why', ({ explanation }) => explanation, 'wide'],
    ],
    load: (paging) => get('/vulnerabilities/unchecked', paging),
    whenEmpty: () => empty('Every endpoint could be checked.'),
  });
  await list.start();
  view.keepFresh(list.refresh, () => false);
  return [heading('Not checked for vulnerabilities'), h('section', { class: 'card' }, list.element)];
}

/** @param {View} view */
export async function vulnerabilitiesPage(view) {
  const unchecked = h('div');
  /** @type {Status} */
  const status = await get('/advisories/status');
  const list = pagedTable({
    /** @type {import('../parts/table.js').Column<Exposure>[]} */
    columns: [
      ['Advisory', advisoryLink, 'key'],
      ['Severity', severity, 'tight'],
      ['Package', ({ packages }) => packages.join(', '), 'names'],
      ['Summary', ({ summary }) => h('span', { class: 'clamp' }, summary), 'wide'],
      ['Fix', (item) => (item.fixAvailable ? ['available', paid(item)] : muted('none yet')), 'tight'],
      ['Endpoints', ({ endpoints }) => number(endpoints), 'number'],
    ],
    async load(paging) {
      const page = await get('/vulnerabilities', { ...view.query, ...paging });
      redraw(unchecked, uncheckedNotice(page));
      return page;
    },
    whenEmpty: () => noExposures(status),
  });
  await list.start();
  view.keepFresh(list.refresh, () => false);
  return [
    heading(
      'Vulnerabilities',
      status.advisories > 0 && muted(`${count(status.advisories, 'advisory', 'advisories')} known`),
    ),
    status.feeds.map(({ url, error }) => error && notice('warning', `${url} could not be fetched: ${error}`)),
    unchecked,
    h('section', { class: 'card' }, status.advisories > 0 && narrowing(view, list.start), list.element),
  ];
}

/**
 * Who is exposed to one advisory.
 * @param {View} view
 */
export async function advisoryPage(view) {
  const [, id] = view.segments;
  if (id === 'unchecked') return uncheckedPage(view);
  const unchecked = h('div');
  /** @type {Vulnerability[]} */
  let shown = [];
  const list = pagedTable({
    /** @type {import('../parts/table.js').Column<Exposed>[]} */
    columns: [
      ['Endpoint', ({ endpoint }) => endpointLink(endpoint), 'key'],
      ['Result', ({ result }) => badge(result), 'tight'],
      ['Why', ({ vulnerabilities }) => distinct(vulnerabilities).map((found) => h('div', {}, why(found)))],
      ['Fixed in', ({ vulnerabilities }) => distinct(vulnerabilities).map((found) => h('div', {}, fix(found)))],
    ],
    async load(paging) {
      /** @type {Page<Exposed> & {unchecked: number}} */
      const page = await get(path`/vulnerabilities/${id}/endpoints`, paging);
      redraw(unchecked, uncheckedNotice(page));
      shown = page.items.flatMap((item) => item.vulnerabilities);
      return page;
    },
    whenEmpty: () => empty('No endpoint is known to be exposed to it.'),
  });
  /** @type {[Rated & {published: string}, void]} */
  const [advisory] = await Promise.all([get(path`/advisories/${id}`), list.start()]);
  view.keepFresh(list.refresh, () => false);
  return [
    heading(id),
    h(
      'div',
      { class: 'stack' },
      h(
        'section',
        { class: 'card' },
        h('p', {}, advisory.summary),
        facts([
          // The releases in the fleet may rate it lower than another release does.
          ['Severity', severity(gravest(shown) ?? advisory)],
          ['Published', moment(advisory.published)],
          [
            'Also known as',
            [...new Set([advisory, ...shown].flatMap((each) => each.aliases))]
              .filter((alias) => alias !== id)
              .join(', '),
          ],
        ]),
      ),
      unchecked,
      card('Exposed endpoints', list.element),
    ),
  ];
}

/**
 * @param {View} view
 * @param {Endpoint} endpoint
 */
export async function vulnerabilitiesTab(view, { id, inventory }) {
  if (!inventory) return noInventory();
  /** @type {Status} */
  const status = await get('/advisories/status');
  if (status.advisories === 0) return h('section', { class: 'card' }, noExposures(status));
  const coverage = h('div');
  const list = pagedTable({
    /** @type {import('../parts/table.js').Column<Vulnerability>[]} */
    columns: [
      ['Advisory', advisoryLink, 'key'],
      ['Severity', severity, 'tight'],
      ['Why', (found) => [why(found), h('span', { class: 'clamp muted' }, found.summary)], 'wide'],
      ['Fixed in', fix, 'tight'],
    ],
    async load(paging) {
      const page = await get(path`/endpoints/${id}/vulnerabilities`, { ...view.query, ...paging });
      redraw(coverage, page.coverage !== 'full' && notice('warning', page.explanation), uncheckedSoftware(page));
      return page;
    },
    whenEmpty: () => noExposures(status),
  });
  await list.start();
  view.keepFresh(list.refresh, (event) => event.subject === id);
  return h('section', { class: 'card' }, narrowing(view, list.start), coverage, list.element);
}

/**
 * @param {View} view
 * @param {() => unknown} reload
 */
function narrowing(view, reload) {
  /** @type {[string, string][]} */
  const levels = [
    ['', 'Any'],
    ['critical', 'Critical'],
    ['high', 'High or worse'],
    ['medium', 'Medium or worse'],
  ];
  return filters(
    view,
    reload,
    field('Severity', select('severity', levels, view.query.severity)),
    checkbox('fixAvailable', 'Only with a fix', { checked: view.query.fixAvailable === 'true' }),
  );
}

/** @param {Rated} rated */
function advisoryLink(rated) {
  return link(path`#/vulnerabilities/${rated.advisory}`, advisoryName(rated));
}

/**
 * The CVEs that one update fixes make the same comparison.
 * @param {Vulnerability[]} all
 */
function distinct(all) {
  return [...new Map(all.map((found) => [`${found.package} ${found.comparison}`, found])).values()];
}

/** @param {Vulnerability} found */
function why(found) {
  return [h('strong', {}, found.package), ' ', code(found.comparison)];
}

/** @param {Vulnerability} found */
function fix(found) {
  return found.fixedVersion ? [code(found.fixedVersion), paid(found)] : muted('no fix yet');
}

/** @param {{subscription: string | null}} fixed */
function paid({ subscription }) {
  return subscription && h('div', {}, muted(`needs ${subscription}`));
}

/** @param {Vulnerability[]} all */
function gravest(all) {
  const levels = ['critical', 'high', 'medium', 'low', 'negligible', 'unrated'];
  return levels.map((level) => all.find((found) => found.severity === level)).find(Boolean);
}

/** @param {{checked: number, unchecked: number, uncheckedSoftware: UncheckedSoftware[]}} page */
function uncheckedSoftware({ checked, unchecked, uncheckedSoftware: items }) {
  /** @type {import('../parts/table.js').Column<UncheckedSoftware>[]} */
  const columns = [
    ['Software', ({ name, softwareId }) => name ?? softwareId, 'key'],
    ['Version', ({ version }) => version && code(version), 'tight'],
    ['Why', ({ reason }) => reason, 'wide'],
  ];
  return (
    unchecked > 0 &&
    h(
      'details',
      { class: 'examples' },
      h('summary', {}, `${number(checked)} checked, ${number(unchecked)} not`),
      table(columns, items),
    )
  );
}
