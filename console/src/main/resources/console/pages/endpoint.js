// One endpoint: what is known of it, what can be done to it, and its tabs.

import { ApiError, apiUrl, get, path, send } from '../lib/api.js';
import { fill, h, redraw } from '../lib/dom.js';
import { number, system } from '../lib/words.js';
import { confirmed, field, form, guarded, input, parseLabels } from '../parts/forms.js';
import {
  age,
  badge,
  card,
  download,
  empty,
  facts,
  heading,
  labelTags,
  link,
  notice,
  tabs,
  warningNotices,
} from '../parts/widgets.js';
import { softwareTab } from './endpoint-software.js';
import { timelineTab } from './endpoint-timeline.js';
import { verdictCards } from './endpoint-verdicts.js';
import { vulnerabilitiesTab } from './vulnerabilities.js';

/** @typedef {import('../lib/view.js').View} View */

/** @type {Map<string, [title: string, tab?: (view: View, endpoint: Endpoint) => Promise<Child>]>} */
const TABS = new Map([
  ['', ['Verdict']],
  ['/software', ['Software', softwareTab]],
  ['/timeline', ['Timeline', timelineTab]],
  ['/vulnerabilities', ['Vulnerabilities', vulnerabilitiesTab]],
  ['/manage', ['Manage', manageTab]],
]);

/** @param {View} view */
export async function endpointPage(view) {
  const [, id, below] = view.segments;
  const route = path`/endpoints/${id}`;
  const [summary, verdicts] = [h('div', { class: 'stack' }), h('div', { class: 'stack' })];

  async function refresh() {
    /** @type {Endpoint} */
    const endpoint = await get(route);
    redraw(summary, describe(endpoint));
    redraw(verdicts, endpoint.verdicts.map(verdictCards));
    return endpoint;
  }

  const endpoint = await refresh().catch((failure) => {
    if (failure instanceof ApiError && failure.status === 404) return null;
    throw failure;
  });
  if (!endpoint) {
    return [
      heading(id),
      empty(
        'No endpoint has this name.',
        'One appears once it has been assessed. ',
        link('#/endpoints', 'See all endpoints'),
        '.',
      ),
    ];
  }
  view.keepFresh(refresh, (event) => event.subject === id);
  const chosen = below && TABS.has(`/${below}`) ? `/${below}` : '';
  const offered = [...TABS].filter(([name]) => view.operator || name !== '/manage');
  return [
    heading(
      id,
      endpoint.inventory && [
        download(apiUrl(`${route}/sbom`), 'Export CycloneDX'),
        download(apiUrl(`${route}/software.csv`), 'Export CSV'),
      ],
    ),
    summary,
    tabs(
      'About this endpoint',
      `#${route}${chosen}`,
      offered.map(([name, [title]]) => [`#${route}${name}`, title]),
    ),
    (await TABS.get(chosen)?.[1]?.(view, endpoint)) ?? verdicts,
  ];
}

/** @param {Endpoint} endpoint */
function describe(endpoint) {
  const { inventory, labels } = endpoint;
  return [
    h(
      'section',
      { class: 'card', 'aria-label': 'Summary' },
      facts([
        ['Result', h('span', { role: 'status' }, badge(endpoint.result))],
        ['System', system(endpoint)],
        ['Kernel', endpoint.kernel],
        ['Restart', endpoint.restartNeeded && 'Needed'],
        ['Last seen', age(endpoint.lastSeen)],
        ['Connected', endpoint.connected ? 'Yes' : 'No'],
        ['Packages', inventory && number(inventory.records)],
        ['Inventory reported', inventory && age(inventory.reportedAt)],
        ['Labels', Object.keys(labels).length > 0 && labelTags(labels)],
      ]),
    ),
    endpoint.revoked && notice('warning', 'Its credential is revoked. Enroll it again, or delete it.'),
    endpoint.stale && notice('warning', 'It has been silent for too long, so what is shown may no longer be true.'),
    endpoint.cloned && notice('warning', 'Two machines appear to use its credential. Enroll each under its own name.'),
    inventory?.inSync === false &&
      notice('warning', 'Some of its changes are missing. This is its last good inventory.'),
  ];
}

/**
 * @param {View} _view
 * @param {Endpoint} endpoint
 */
async function manageTab(_view, { id, labels, inventory }) {
  const route = path`/endpoints/${id}`;
  const [saved, asked, deleted] = [h('div'), h('div'), h('div')];
  const written = Object.entries(labels)
    .map(([key, value]) => `${key}=${value}`)
    .join(', ');
  const entry = input('labels', { value: written, placeholder: 'env=prod, role=web' });

  /** @param {Record<string, string>} entered */
  async function saveLabels(entered) {
    fill(saved);
    await send('PUT', `${route}/labels`, parseLabels(entered.labels));
    entry.defaultValue = entered.labels;
    const { warnings } = await get(`${route}/warnings`);
    fill(saved, notice('good', 'Saved. It is being judged again.'), warningNotices(warnings));
  }

  async function ask() {
    await send('POST', `${route}/refresh`, {});
    fill(asked, notice('good', 'Asked. It answers if it is connected.'));
  }

  async function remove() {
    if (await confirmed(`Delete ${id}?`, 'Its software, history and verdicts are lost for good.', 'Delete')) {
      await send('DELETE', route);
      location.hash = '#/endpoints';
    }
  }

  return h(
    'div',
    { class: 'stack' },
    card('Labels', form('Save labels', saveLabels, field('Labels', entry, 'Rules can be scoped by label.'), saved)),
    inventory &&
      card(
        'Inventory',
        [h('p', {}, 'Have it report all of its software again.'), asked],
        h('button', { click: guarded(asked, ask) }, 'Ask for a fresh inventory'),
      ),
    card(
      'Delete',
      [h('p', {}, 'Muster forgets the endpoint and revokes its name.'), deleted],
      h('button', { class: 'danger', click: guarded(deleted, remove) }, 'Delete this endpoint'),
    ),
  );
}
