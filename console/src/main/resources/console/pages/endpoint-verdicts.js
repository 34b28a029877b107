import { path } from '../lib/api.js';
import { h } from '../lib/dom.js';
import { aspect } from '../lib/words.js';
import { findings } from '../parts/findings.js';
import { table } from '../parts/table.js';
import { age, badge, card, link, muted } from '../parts/widgets.js';

/** By their keys in policy, findings and facts. */
const HEALTH_CLASSES = Object.entries({
  firewall: 'Firewall',
  antivirus: 'Antivirus',
  antispyware: 'Antispyware',
  automaticUpdates: 'Automatic updates',
  securityUpdates: 'Security updates',
});

/**
 * One validator's latest verdict, explained.
 * @param {Verdict} verdict
 */
export function verdictCards(verdict) {
  const { policyVersion, facts } = verdict;
  const policy =
    policyVersion === 0
      ? 'the default policy'
      : link(path`#/policy/versions?to=${policyVersion}`, `policy version ${policyVersion}`);
  const classes = HEALTH_CLASSES.filter(([key]) => key in facts);
  return [
    card(
      [aspect(verdict.validator), ' ', badge(verdict.result)],
      [
        h(
          'p',
          { class: 'muted' },
          verdict.subject,
          verdict.rejudged ? ', judged again ' : ', judged ',
          age(verdict.time),
          ' by ',
          policy,
          '.',
          facts.transport && ` It came over ${facts.transport}.`,
          facts.access && ` Access: ${facts.access}.`,
        ),
        verdict.findings.length ? findings(verdict.findings) : h('p', {}, 'It passes every rule that applies to it.'),
      ],
    ),
    classes.length > 0 &&
      card(
        'Health classes',
        table(
          [
            ['Class', ([, name]) => name, 'key'],
            ['Outcome', ([key]) => outcome(verdict, key), 'tight'],
            ['Reported', ([key]) => muted(facts[key]), 'wide'],
          ],
          classes,
        ),
      ),
  ];
}

/**
 * @param {Verdict} verdict
 * @param {string} key
 */
function outcome(verdict, key) {
  const finding = verdict.findings.find(({ rule }) => rule === key);
  if (finding) return badge(finding.result, 'fails');
  return verdict.facts[key].endsWith('(not required)')
    ? badge('neutral', 'not required')
    : badge('compliant', 'passes');
}
