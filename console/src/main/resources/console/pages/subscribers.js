import { get, path, send } from '../lib/api.js';
import { fill, h } from '../lib/dom.js';
import { count, localInput } from '../lib/words.js';
import { checkbox, commaList, confirmed, field, form, guarded, input, select } from '../parts/forms.js';
import { pagedTable } from '../parts/table.js';
import { age, badge, card, code, copyable, empty, heading, muted, notice } from '../parts/widgets.js';

const TYPES = Object.entries({
  'muster.software.created': 'installed',
  'muster.software.deleted': 'removed',
  'muster.software.altered': 'altered',
  'muster.inventory.baseline': 'first inventory',
  'muster.verdict.changed': 'verdict changed',
  'muster.endpoint.deleted': 'endpoint deleted',
});

const HOUR_MS = 3_600_000;

/** @param {import('../lib/view.js').View} view */
export async function subscribersPage(view) {
  const [outcome, created] = [h('div'), h('div')];
  /** @type {import('../parts/table.js').Column<Subscription>[]} */
  const columns = [
    ['Name', ({ name }) => name, 'key'],
    ['Delivered to', destination],
    ['Events', scope],
    ['Lag', ({ lag }) => (lag === null ? muted('not tracked') : count(lag, 'event')), 'number'],
    ['State', state],
  ];
  const list = pagedTable({
    columns: view.operator ? [...columns, ['Actions', actions, 'buttons']] : columns,
    load: (paging) => get('/subscriptions', paging),
    whenEmpty: () =>
      empty(
        'Nobody subscribes yet.',
        'A subscriber, such as a CMDB or a SIEM, gets its own slice of the changes on a Kafka topic or by webhook.',
        view.operator && ' Add one below.',
      ),
  });

  /** @param {Subscription} subscription */
  function actions({ name, webhook }) {
    return [
      webhook &&
        h('button', { 'aria-label': `Replay to ${name}`, click: guarded(outcome, () => replay(name)) }, 'Replay'),
      h(
        'button',
        { 'aria-label': `Delete ${name}`, class: 'danger', click: guarded(outcome, () => remove(name)) },
        'Delete',
      ),
    ];
  }

  /** @param {string} name */
  async function replay(name) {
    const from = input('from', { type: 'datetime-local', step: 1, value: localInput(Date.now() - HOUR_MS) });
    if (!(await confirmed(`Send events to ${name} again?`, field('Starting from', from), 'Replay'))) return;
    if (!from.value) throw new Error('Choose the time to replay from.');
    await send('POST', path`/subscriptions/${name}/replay`, { from: new Date(from.value).toISOString() });
    fill(outcome, notice('good', `${name} is being sent the events again.`));
    await list.refresh();
  }

  /** @param {string} name */
  async function remove(name) {
    if (!(await confirmed(`Delete ${name}?`, 'Its topic goes too, with any events that it has not read.', 'Delete')))
      return;
    await send('DELETE', path`/subscriptions/${name}`);
    await list.refresh();
  }

  /** @param {Record<string, string>} entered */
  async function create(entered) {
    /** @type {Subscription} */
    const { name, topic, webhook } = await send('POST', '/subscriptions', {
      name: entered.name,
      format: entered.format,
      start: entered.start,
      filter: Object.fromEntries(
        ['types', 'endpoints', 'software'].map((key) => [key, commaList(entered[`filter.${key}`])]),
      ),
      webhook: entered['webhook.url'] ? { url: entered['webhook.url'] } : null,
    });
    fill(
      created,
      notice(
        'good',
        webhook?.secret
          ? [
              h('p', {}, `Added ${name}. Its requests are signed with this secret, which is not shown again.`),
              copyable('Signing secret', webhook.secret),
            ]
          : [`Added ${name}. Its events are on the topic `, code(topic), '.'],
      ),
    );
    created.scrollIntoView({ block: 'nearest' });
    await list.start();
  }

  await list.start();
  view.keepFresh(list.refresh);
  return [
    heading('Subscribers'),
    h(
      'div',
      { class: 'stack' },
      h('section', { class: 'card' }, outcome, list.element),
      view.operator && card('Add a subscriber', [created, form('Add subscriber', create, fields())]),
    ),
  ];
}

function fields() {
  return [
    field('Name', input('name', { required: true, placeholder: 'cmdb' })),
    field(
      'Format',
      select('format', [
        ['json', 'CloudEvents JSON'],
        ['avro', 'Avro'],
      ]),
    ),
    field(
      'Start',
      select('start', [
        ['now', 'From now on'],
        ['current', 'With the current state'],
      ]),
    ),
    field('Endpoints', input('filter.endpoints', { placeholder: 'web-*, db-*' }), 'Globs. Leave it empty for all.'),
    field('Software', input('filter.software', { placeholder: 'openssl*' }), 'Globs. Leave it empty for all.'),
    field('Webhook URL', input('webhook.url', { type: 'url' }), 'Optional. It must be on Muster’s allow-list.'),
    h(
      'fieldset',
      {},
      h('legend', {}, 'Only these events (tick none for all)'),
      TYPES.map(([value, words]) => checkbox('filter.types', words, { value })),
    ),
  ];
}

/** @param {Subscription} subscription */
function destination({ topic, format, webhook }) {
  return [code(webhook?.url ?? topic), h('div', { class: 'muted' }, webhook ? 'Webhook' : `Kafka topic, ${format}`)];
}

/** @param {Subscription} subscription */
function scope({ filter: { types, endpoints, software } }) {
  const names = new Map(TYPES);
  return [
    types?.length ? types.map((type) => names.get(type) ?? type).join(', ') : 'all',
    !!endpoints?.length && h('div', { class: 'muted' }, `on ${endpoints.join(', ')}`),
    !!software?.length && h('div', { class: 'muted' }, `of ${software.join(', ')}`),
  ];
}

/** @param {Subscription} subscription */
function state({ state, webhook }) {
  if (state !== 'active') return badge('neutral', state);
  if (!webhook) return badge('compliant', state);
  const { status, lastError, lastErrorAt, lastDeliveredAt } = webhook;
  return [
    badge(status === 'ok' ? 'compliant' : status === 'unknown' ? 'unknown' : 'noncompliant', status),
    lastError && h('div', {}, 'Last error', lastErrorAt && [' ', age(lastErrorAt)], ': ', lastError),
    lastDeliveredAt && h('div', { class: 'muted' }, 'Delivered ', age(lastDeliveredAt)),
  ];
}
