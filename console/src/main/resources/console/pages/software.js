import { apiUrl, get, path, withQuery } from '../lib/api.js';
import { h } from '../lib/dom.js';
import { count, number } from '../lib/words.js';
import { field, filters, input } from '../parts/forms.js';
import { pagedTable } from '../parts/table.js';
import { bar, card, code, download, empty, endpointLink, heading, link, muted } from '../parts/widgets.js';
import { noEndpoints } from './endpoints.js';

/** @typedef {import('../lib/view.js').View} View */

const HOLDERS_SHOWN = 3;

/** @param {View} view */
export async function softwarePage(view) {
  const { query } = view;
  const list = pagedTable({
    /** @type {import('../parts/table.js').Column<Product>[]} */
    columns: [
      ['Name', ({ name }) => link(path`#/software/${name}`, name), 'key'],
      ['Versions', ({ versionCount }) => number(versionCount), 'number'],
      ['Endpoints', ({ endpointCount }) => number(endpointCount), 'number'],
    ],
    load: (paging) => get('/products', { q: query.q, ...paging }),
    whenEmpty: () => (query.q ? empty('No endpoint has software of that name.', 'Try a part of it.') : noEndpoints()),
  });
  await list.start();
  view.keepFresh(list.refresh, () => false);
  return [
    heading('Software'),
    h(
      'section',
      { class: 'card' },
      filters(
        view,
        list.start,
        field('Search', input('q', { type: 'search', value: query.q, placeholder: 'Part of a name, or libssl*' })),
      ),
      list.element,
    ),
  ];
}

/**
 * The spread of one product's versions.
 * @param {View} view
 */
export async function productPage(view) {
  const [, name] = view.segments;
  let most = 0;
  const list = pagedTable({
    /** @type {import('../parts/table.js').Column<Holding>[]} */
    columns: [
      ['Version', ({ version }) => (version === null ? muted('unknown') : code(version)), 'key'],
      ['Endpoints', (holding) => link(holdersOf(holding), count(holding.endpointCount, 'endpoint')), 'number'],
      ['Spread', ({ endpointCount }) => bar(endpointCount, most), 'spread'],
      ['Among them', ({ endpoints }) => endpoints.map((id, i) => [i > 0 && ', ', endpointLink(id)])],
    ],
    async load(paging) {
      /** @type {Page<Holding>} */
      const page = await get('/software', { name, sample: HOLDERS_SHOWN, ...paging });
      most = Math.max(...page.items.map(({ endpointCount }) => endpointCount));
      return page;
    },
    whenEmpty: () => empty('No endpoint has it now.', link('#/software', 'Search the fleet’s software'), '.'),
  });
  await list.start();
  view.keepFresh(list.refresh, ({ data }) => data.name === name);
  return [
    heading(name, download(apiUrl('/software.csv', { name }), 'Export CSV')),
    card('Versions, newest first', list.element, link(withQuery('#/endpoints', { software: name }), 'All who have it')),
  ];
}

/** @param {Holding} holding */
function holdersOf({ name, version }) {
  return withQuery('#/endpoints', { software: name, version });
}
