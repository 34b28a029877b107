import { h } from '../lib/dom.js';
import { badge, code, muted } from './widgets.js';

/**
 * Rule by rule: what was found, and what to do about it.
 * @param {Finding[]} found
 */
export function findings(found) {
  return h(
    'ul',
    { class: 'findings' },
    found.map((finding) =>
      h(
        'li',
        {},
        h(
          'div',
          {},
          finding.enforced ? badge(finding.result) : badge('neutral', 'not enforced'),
          ' ',
          code(finding.rule),
        ),
        h('p', {}, finding.message),
        finding.remediation && h('p', {}, h('strong', {}, 'Remedy: '), finding.remediation),
      ),
    ),
  );
}

/**
 * The same in a table's cell.
 * @param {Finding[]} found
 */
export function briefFindings(found) {
  return found.map(({ rule, message, enforced }) =>
    h('div', {}, code(rule), ' ', message, !enforced && muted(' (not enforced)')),
  );
}
