import { apiUrl, get, withQuery } from '../lib/api.js';
import { h, redraw } from '../lib/dom.js';
import { number, system } from '../lib/words.js';
import { checkbox, field, filters, input, select } from '../parts/forms.js';
import { pagedTable } from '../parts/table.js';
import { RESULTS, age, badge, code, download, empty, endpointLink, heading, link, tag } from '../parts/widgets.js';

/** Filters that other pages link to, and that have no control here. */
const LINKED = { rule: 'Fails the rule', software: 'Has', version: 'In version', cloned: 'Cloned' };

export function noEndpoints() {
  return empty(
    'No endpoint has been assessed yet.',
    link('#/enrollment', 'Enroll your first endpoint'),
    ', or run ',
    code('muster simulate'),
    ' to see Muster at work on a made-up fleet.',
  );
}

/** @param {import('../lib/view.js').View} view */
export async function endpointsPage(view) {
  const { query } = view;
  const exports = h('span');
  const list = pagedTable({
    /** @type {import('../parts/table.js').Column<Endpoint>[]} */
    columns: [
      ['Endpoint', (endpoint) => endpointLink(endpoint.id), 'key'],
      ['Result', (endpoint) => badge(endpoint.result), 'tight'],
      ['Failed rules', (endpoint) => endpoint.failedRules.join(', ')],
      ['System', system],
      ['Packages', ({ inventory }) => inventory && number(inventory.records), 'number'],
      [
        'Last seen',
        ({ lastSeen, connected, revoked, stale, cloned }) => [
          age(lastSeen),
          connected && tag('connected'),
          revoked && tag('revoked'),
          stale && tag('stale'),
          cloned && tag('cloned'),
        ],
        'tight',
      ],
    ],
    load(paging) {
      redraw(exports, download(apiUrl('/endpoints.csv', query), 'Export CSV'));
      return get('/endpoints', { ...query, ...paging });
    },
    whenEmpty: () =>
      Object.values(query).some(Boolean)
        ? empty('No endpoint matches.', link('#/endpoints?', 'Show them all'), '.')
        : noEndpoints(),
  });
  await list.start();
  view.keepFresh(list.refresh);
  return [
    heading('Endpoints', exports, view.operator && h('a', { href: '#/enrollment', class: 'button primary' }, 'Enroll')),
    h(
      'section',
      { class: 'card' },
      filters(
        view,
        list.start,
        field('Search', input('q', { type: 'search', value: query.q, placeholder: 'Part of a name, or web-*' })),
        field('Result', select('result', [['', 'Any'], ...RESULTS.map(option)], query.result)),
        field('Label', input('label', { value: query.label, placeholder: 'env=prod' })),
        checkbox('stale', 'Only stale', { checked: query.stale === 'true' }),
      ),
      h(
        'div',
        { class: 'chips' },
        Object.entries(LINKED).map(
          ([name, words]) =>
            query[name] &&
            h(
              'a',
              { href: '#/endpoints', title: 'Remove this filter', click: without(query, name) },
              `${words}: ${query[name]} ✕`,
            ),
        ),
      ),
      list.element,
    ),
  ];
}

/**
 * @param {Query} query
 * @param {string} name
 */
function without(query, name) {
  return (/** @type {Event} */ event) => {
    event.preventDefault();
    location.hash = withQuery('#/endpoints', { ...query, [name]: null, ...(name === 'software' && { version: null }) });
  };
}

/**
 * @param {string} value
 * @returns {[string, string]}
 */
function option(value) {
  return [value, value];
}
