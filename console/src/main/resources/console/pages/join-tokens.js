import { get, path, send } from '../lib/api.js';
import { fill, h } from '../lib/dom.js';
import { moment, number } from '../lib/words.js';
import { confirmed, field, form, guarded, input, parseLabels, select } from '../parts/forms.js';
import { pagedTable } from '../parts/table.js';
import { card, code, copyable, empty, heading } from '../parts/widgets.js';
import { enrollmentTabs, needsAgent, quoted } from './enrollment.js';

/** @param {import('../lib/view.js').View} view */
export async function joinTokensPage(view) {
  const [outcome, command] = [h('div'), h('div', { class: 'slot' })];
  const list = pagedTable({
    /** @type {import('../parts/table.js').Column<JoinToken>[]} */
    columns: [
      ['Token', ({ name }) => name, 'key'],
      ['Names allowed', ({ endpoints }) => code(endpoints)],
      ['Joined', ({ uses, maxUses }) => number(uses) + (maxUses === null ? '' : ` of ${number(maxUses)}`), 'number'],
      ['Expires', ({ expiresAt }) => moment(expiresAt)],
      [
        'Actions',
        ({ name }) =>
          h(
            'button',
            {
              'aria-label': `Revoke ${name}`,
              class: 'danger',
              click: guarded(outcome, () => revoke(name)),
            },
            'Revoke',
          ),
        'buttons',
      ],
    ],
    load: (paging) => get('/join-tokens', paging),
    whenEmpty: () => empty('There is no join token.'),
  });

  /** @param {Record<string, string>} entered */
  async function create({ expiresIn, endpoints, maxUses, labels }) {
    /** @type {JoinToken} */
    const { token, expiresAt } = await send('POST', '/join-tokens', {
      expiresIn,
      endpoints: endpoints || null,
      maxUses: maxUses ? Number(maxUses) : null,
      labels: parseLabels(labels),
    });
    const script =
      `(umask 077; echo ${quoted(token)} > muster-join-token)\n` +
      `java -jar muster-agent.jar --join-url ${quoted(location.origin)} --join-token-file muster-join-token`;
    fill(
      command,
      card('Run this on each endpoint', [
        h('p', {}, `It works until ${moment(expiresAt)}. The token is not shown again.`),
        copyable('Command for the endpoints', script),
        needsAgent(),
      ]),
    );
    command.scrollIntoView({ block: 'nearest' });
    await list.start();
  }

  /** @param {string} name */
  async function revoke(name) {
    if (!(await confirmed(`Revoke ${name}?`, 'Those who have joined with it stay enrolled.', 'Revoke'))) return;
    await send('DELETE', path`/join-tokens/${name}`);
    await list.refresh();
  }

  await list.start();
  view.keepFresh(list.refresh, (event) => event.type === 'muster.inventory.baseline');
  return [
    heading('Enrollment'),
    enrollmentTabs(view, '#/enrollment/join-tokens'),
    h(
      'div',
      { class: 'stack' },
      card('Make a join token', [
        h('p', {}, 'With a join token, each machine enrolls itself under its host name and gets its own password.'),
        form(
          'Make a join token',
          create,
          field(
            'Good for',
            select(
              'expiresIn',
              [
                ['PT1H', 'An hour'],
                ['P1D', 'A day'],
                ['P7D', 'A week'],
              ],
              'P1D',
            ),
          ),
          field('Names allowed', input('endpoints', { placeholder: 'web-*' }), 'Optional. A glob.'),
          field('Most endpoints', input('maxUses', { type: 'number', min: 1 }), 'Optional.'),
          field('Labels', input('labels', { placeholder: 'env=prod' }), 'Optional. For all who join.'),
        ),
      ]),
      command,
      card('Join tokens', [outcome, list.element]),
    ),
  ];
}
