import { get, path, send } from '../lib/api.js';
import { fill, h } from '../lib/dom.js';
import { moment, number } from '../lib/words.js';
import { comparison } from '../parts/comparison.js';
import { confirmedEffect } from '../parts/dry-run.js';
import { field, filters, guarded, input } from '../parts/forms.js';
import { pagedTable } from '../parts/table.js';
import { card, empty, heading, link, muted, notice, tag, trouble } from '../parts/widgets.js';
import { policyInForce, policyTabs } from './policy.js';

/** @param {import('../lib/view.js').View} view */
export async function versionsPage(view) {
  let { version: inForce } = await policyInForce();
  const top = [heading('Policy'), policyTabs('#/policy/versions')];
  if (inForce === 0) {
    return [
      top,
      h(
        'section',
        { class: 'card' },
        empty(
          'No policy has been set, so the defaults are in force.',
          link('#/policy', 'Write the first version'),
          '.',
        ),
      ),
    ];
  }
  const [outcome, differences] = [h('div'), h('div')];
  const to = input('to', { type: 'number', min: 0, value: view.query.to ?? inForce });
  const from = input('from', { type: 'number', min: 0, value: view.query.from ?? Math.max(0, to.valueAsNumber - 1) });
  const list = pagedTable({
    /** @type {import('../parts/table.js').Column<PolicyVersion>[]} */
    columns: [
      ['Version', describe, 'key'],
      ['Set', ({ setAt, setBy }) => [setAt && moment(setAt), h('div', { class: 'muted' }, `by ${setBy}`)]],
      ['Rules', ({ rules }) => number(rules), 'number'],
      ['Actions', actions, 'buttons'],
    ],
    load: (paging) => get('/policy/versions', paging),
    whenEmpty: () => null,
    limit: 10,
  });

  /** @param {PolicyVersion} policy */
  function describe({ version, restoredFrom }) {
    return [
      version,
      version === inForce && tag('in force'),
      restoredFrom !== null && muted(` restores ${restoredFrom}`),
    ];
  }

  /** @param {PolicyVersion} policy */
  function actions({ version }) {
    return [
      view.operator &&
        version !== inForce &&
        h(
          'button',
          {
            'aria-label': `Restore version ${version}`,
            click: guarded(outcome, () => restore(version)),
          },
          'Restore',
        ),
      h('button', { 'aria-label': `Changes in version ${version}`, click: () => showChangesIn(version) }, 'Changes'),
    ];
  }

  async function compare() {
    const pair = [from.value, to.value];
    if (pair.includes('')) return;
    const shown = await Promise.all(pair.map(textOf)).then(([before, after]) => comparison(before, after), trouble);
    if (pair[0] === from.value && pair[1] === to.value) fill(differences, shown);
  }

  /** @param {number} version */
  async function showChangesIn(version) {
    [from.value, to.value] = [String(version - 1), String(version)];
    view.remember({ from: from.value, to: to.value });
    await compare();
    differences.scrollIntoView({ block: 'nearest' });
  }

  /** @param {number} version */
  async function restore(version) {
    if (!(await confirmedEffect(`Put version ${version} in force again?`, await textOf(version), 'Restore'))) return;
    const route = path`/policy/versions/${version}/restore`;
    inForce = (await send('POST', route, undefined, { 'If-Match': `"${inForce}"` })).version;
    await Promise.all([list.start(), showChangesIn(inForce)]);
    fill(outcome, notice('good', `Version ${version} is in force again, as version ${inForce}.`));
  }

  await Promise.all([list.start(), compare()]);
  return [
    top,
    h(
      'div',
      { class: 'columns even' },
      card('Every version', [outcome, list.element]),
      card('Compare', [filters(view, compare, field('From version', from), field('To version', to)), differences]),
    ),
  ];
}

/**
 * @param {string | number} version
 * @returns {Promise<string>}
 */
async function textOf(version) {
  return (await get(path`/policy/versions/${version}`)).text;
}
