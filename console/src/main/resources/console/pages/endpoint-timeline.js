import { apiUrl, get, path } from '../lib/api.js';
import { h } from '../lib/dom.js';
import { aspect, moment } from '../lib/words.js';
import { VERBS } from '../parts/feed.js';
import { pagedTable } from '../parts/table.js';
import { badge, card, download, empty, link, muted, softwareLink } from '../parts/widgets.js';

const LIMIT = 25;

/** @param {Change} change */
export function changeWords(change) {
  const { action, version, previousVersion } = change;
  return previousVersion && previousVersion !== version
    ? ['changed ', softwareLink(change), muted(` ${previousVersion} → ${version}`)]
    : [`${VERBS[action]} `, softwareLink(change), muted(' ', version)];
}

/**
 * @param {import('../lib/view.js').View} view
 * @param {Endpoint} endpoint
 */
export async function timelineTab(view, { id, inventory }) {
  const route = path`/endpoints/${id}`;
  const changes = pagedTable({
    /** @type {import('../parts/table.js').Column<Change>[]} */
    columns: [
      ['When', ({ time }) => link(path`#/endpoints/${id}/software?at=${time}`, moment(time)), 'tight'],
      ['Change', changeWords, 'wide'],
    ],
    load: (paging) => get(`${route}/changes`, { order: 'newest', ...paging }),
    whenEmpty: () => empty('Its software has not changed since it first reported.'),
    limit: LIMIT,
  });
  const verdicts = pagedTable({
    /** @type {import('../parts/table.js').Column<Verdict>[]} */
    columns: [
      ['When', ({ time }) => moment(time), 'tight'],
      ['Verdict', verdictWords, 'wide'],
    ],
    load: (paging) => get(`${route}/verdicts`, { changed: true, ...paging }),
    whenEmpty: () => empty('No verdict is on record.'),
    limit: LIMIT,
  });
  const lists = inventory ? [changes, verdicts] : [verdicts];
  await Promise.all(lists.map((list) => list.start()));
  view.keepFresh(
    () => Promise.all(lists.map((list) => list.refresh())),
    (event) => event.subject === id,
  );
  return h(
    'div',
    { class: inventory ? 'columns' : 'stack' },
    inventory && card('Software changes', changes.element, download(apiUrl(`${route}/changes.csv`), 'Export changes')),
    card('Verdict changes', verdicts.element),
  );
}

/** @param {Verdict} verdict */
function verdictWords({ validator, result, findings, policyVersion }) {
  const rules = [...new Set(findings.filter(({ enforced }) => enforced).map(({ rule }) => rule))];
  return [
    badge(result),
    ' ',
    rules.join(', '),
    h('div', { class: 'muted' }, `${aspect(validator)}, policy ${policyVersion}`),
  ];
}
