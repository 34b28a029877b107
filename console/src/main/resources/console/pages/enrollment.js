import { ApiError, get, path, send } from '../lib/api.js';
import { fill, h, redraw } from '../lib/dom.js';
import { confirmed, field, filters, form, guarded, input, parseLabels } from '../parts/forms.js';
import { pagedTable } from '../parts/table.js';
import {
  age,
  badge,
  card,
  code,
  copyable,
  empty,
  endpointLink,
  heading,
  labelTags,
  notice,
  tabs,
  warningNotices,
} from '../parts/widgets.js';

/**
 * @param {import('../lib/view.js').View} view
 * @param {string} current
 */
export function enrollmentTabs(view, current) {
  return (
    view.operator &&
    tabs('Enrollment', current, [
      ['#/enrollment', 'One endpoint'],
      ['#/enrollment/join-tokens', 'Many endpoints'],
    ])
  );
}

/**
 * One word to a POSIX shell, whatever it holds.
 * @param {string} word
 */
export function quoted(word) {
  return /^[\w./:@-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

export function needsAgent() {
  return h(
    'p',
    { class: 'muted' },
    'It needs Java 17 and ',
    code('muster-agent.jar'),
    ', which is in ',
    code('lib/'),
    ' of Muster’s package and in ',
    code('agent/target/'),
    ' of a checkout.',
  );
}

/** @param {import('../lib/view.js').View} view */
export async function enrollmentPage(view) {
  if (!view.operator) {
    return [heading('Enrollment'), h('section', { class: 'card' }, empty('Enrolling takes the operator role.'))];
  }
  const [outcome, command, arrival] = [h('div'), h('div', { class: 'slot' }), h('div')];
  /** @type {{name: string, seenBefore: string | null} | null} */
  let awaited = null;
  const list = pagedTable({
    /** @type {import('../parts/table.js').Column<Enrollment>[]} */
    columns: [
      ['Name', ({ endpoint, lastSeen }) => (lastSeen ? endpointLink(endpoint) : endpoint), 'key'],
      ['State', state, 'tight'],
      ['Labels', ({ labels }) => labelTags(labels)],
      ['Enrolled', ({ createdAt, createdBy }) => [age(createdAt), ` by ${createdBy}`]],
      [
        'Actions',
        ({ endpoint, revokedAt }) =>
          !revokedAt &&
          h(
            'button',
            {
              'aria-label': `Revoke ${endpoint}`,
              class: 'danger',
              click: guarded(outcome, () => revoke(endpoint)),
            },
            'Revoke',
          ),
        'buttons',
      ],
    ],
    load: (paging) => get('/enrollments', { q: view.query.q, ...paging }),
    whenEmpty: () => empty(view.query.q ? 'No name matches.' : 'Nothing is enrolled yet.'),
    limit: 20,
  });

  /** @param {Record<string, string>} entered */
  async function enroll({ endpoint, labels }) {
    const login = await issue({ endpoint, labels: labels ? parseLabels(labels) : null });
    if (!login) return;
    fill(arrival, notice('info', `Waiting for ${endpoint} to connect…`));
    fill(
      command,
      card(`Run this on ${endpoint}`, [
        warningNotices(login.warnings),
        h('p', {}, 'It holds the password, which is not shown again.'),
        copyable('Command for the endpoint', script(login)),
        needsAgent(),
        arrival,
      ]),
    );
    command.scrollIntoView({ block: 'nearest' });
    awaited = { name: endpoint, seenBefore: await lastSeen(endpoint) };
    await list.start();
  }

  async function watchForArrival() {
    const expected = awaited;
    if (!expected || (await lastSeen(expected.name)) === expected.seenBefore || expected !== awaited) return;
    redraw(arrival, notice('good', endpointLink(expected.name), ' has connected and been assessed.'));
    awaited = null;
  }

  /** @param {string} name */
  async function revoke(name) {
    if (
      !(await confirmed(`Revoke ${name}?`, 'It is disconnected and cannot log in again. Its history stays.', 'Revoke'))
    )
      return;
    await send('DELETE', path`/enrollments/${name}`);
    await list.refresh();
  }

  await list.start();
  view.keepFresh(
    () => Promise.all([watchForArrival(), list.refresh()]),
    (event) => event.subject === awaited?.name,
  );
  return [
    heading('Enrollment'),
    enrollmentTabs(view, '#/enrollment'),
    h(
      'div',
      { class: 'stack' },
      card(
        'Enroll an endpoint',
        form(
          'Enroll',
          enroll,
          field('Name', input('endpoint', { required: true, placeholder: 'web-1' }), 'It logs in with this name.'),
          field(
            'Labels',
            input('labels', { placeholder: 'env=prod, role=web' }),
            'Optional. Rules can be scoped by label.',
          ),
        ),
      ),
      command,
      card('Enrolled names', [
        filters(view, list.start, field('Search', input('q', { type: 'search', value: view.query.q }))),
        outcome,
        list.element,
      ]),
    ),
  ];
}

/**
 * @param {{endpoint: string, labels: Labels | null}} request
 * @returns {Promise<Login | null>}
 */
async function issue(request) {
  try {
    return await send('POST', '/enrollments', request);
  } catch (failure) {
    if (!(failure instanceof ApiError && failure.status === 409)) throw failure;
    const question = `${request.endpoint} is enrolled already. Give it a new password?`;
    const replace = await confirmed(question, 'The old one stops working.', 'Replace the password');
    return replace ? send('POST', '/enrollments', { ...request, replace }) : null;
  }
}

/**
 * @param {string} name
 * @returns {Promise<string | null>}
 */
async function lastSeen(name) {
  return (await get(path`/enrollments/${name}`)).lastSeen;
}

/**
 * The password goes into a file, since any user can read a command's arguments.
 * @param {Login} login
 */
function script({ endpoint, password, server, ca }) {
  return [
    ca ? `cat > muster-ca.pem <<'PEM'\n${ca.trim()}\nPEM` : '# First save the certificate of the CA as muster-ca.pem.',
    `(umask 077; echo ${quoted(password)} > muster-password)`,
    `java -jar muster-agent.jar --server ${quoted(server ?? 'HOST:PORT')} --ca muster-ca.pem \\`,
    `  --password-file muster-password --name=${quoted(endpoint)}`,
  ].join('\n');
}

/** @param {Enrollment} enrollment */
function state({ revokedAt, lastSeen }) {
  if (revokedAt) return badge('noncompliant', 'revoked');
  return lastSeen ? ['seen ', age(lastSeen)] : badge('neutral', 'not seen yet');
}
