// What a policy would do to the fleet.

import { send, withQuery } from '../lib/api.js';
import { h } from '../lib/dom.js';
import { count, number } from '../lib/words.js';
import { briefFindings } from './findings.js';
import { confirmed } from './forms.js';
import { pagedTable } from './table.js';
import { badge, endpointLink, muted, notice, warningNotices } from './widgets.js';

const LIMIT = 10;

/**
 * @param {string} text
 * @param {Query} paging
 * @returns {Promise<DryRun>}
 */
function dryRun(text, paging) {
  return send('POST', withQuery('/policy/dry-run', paging), text);
}

/**
 * The effect in a sentence, and who would change.
 * @param {string} text
 */
export async function dryRunReport(text) {
  const first = await dryRun(text, { limit: LIMIT });
  const list = pagedTable({
    /** @type {import('./table.js').Column<ResultChange>[]} */
    columns: [
      ['Endpoint', ({ endpoint }) => endpointLink(endpoint), 'key'],
      ['Now', ({ from }) => badge(from), 'tight'],
      ['Would be', ({ to }) => badge(to), 'tight'],
      [
        'Why',
        ({ findings }) => (findings.length ? briefFindings(findings) : muted('It would pass every rule.')),
        'wide',
      ],
    ],
    load: async (paging) => (paging.cursor ? dryRun(text, paging) : first),
    whenEmpty: () => null,
    limit: LIMIT,
  });
  await list.start();
  return [effect(first.summary), warningNotices(first.warnings), list.element];
}

/**
 * Nobody puts a policy in force without having seen whom it blocks.
 * @param {string} question
 * @param {string} text
 * @param {string} verb
 */
export async function confirmedEffect(question, text, verb) {
  const { summary, warnings } = await dryRun(text, { limit: 1 });
  const consequence = h('p', {}, 'Every endpoint is judged again at once.');
  return confirmed(question, [effect(summary), warningNotices(warnings), consequence], verb);
}

/** @param {Effect} summary */
function effect({ endpoints, changed, blocked, admitted }) {
  if (changed === 0) return notice('good', `No result would change among ${count(endpoints, 'endpoint')}.`);
  return notice(
    blocked > 0 ? 'warning' : 'info',
    h('strong', {}, `${number(changed)} of ${count(endpoints, 'endpoint')} would change.`),
    blocked > 0 && ` ${number(blocked)} would no longer be compliant.`,
    admitted > 0 && ` ${number(admitted)} would become compliant.`,
  );
}
