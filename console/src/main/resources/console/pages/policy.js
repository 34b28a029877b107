import { ApiError, get, send } from '../lib/api.js';
import { debounced, fill, h, redraw } from '../lib/dom.js';
import { cause, count } from '../lib/words.js';
import { comparison } from '../parts/comparison.js';
import { confirmedEffect, dryRunReport } from '../parts/dry-run.js';
import { editor } from '../parts/editor.js';
import { confirmed, guarded } from '../parts/forms.js';
import { age, badge, card, copyable, heading, muted, notice, tabs, warningNotices } from '../parts/widgets.js';

/** An edit that is not applied yet survives a look at other pages, and a reload. */
const DRAFT = 'muster.policy-draft';

const EXAMPLES = `software:
  - id: no-telnet
    forbid: {name: "telnetd*"}
    remediation: Remove the telnet server.
  - id: patched-openssl
    require: {name: openssl, version: ">= 3.0.15"}
    endpoints: ["web-*"]
    mode: audit                 # a finding, but the result stays compliant
  - id: no-known-holes
    vulnerable: {severity: high, fixAvailable: true, grace: 7d}
`;

/** @param {string} current */
export function policyTabs(current) {
  return tabs('Policy', current, [
    ['#/policy', 'Edit'],
    ['#/policy/versions', 'Versions'],
  ]);
}

/** @returns {Promise<PolicyVersion>} */
export async function policyInForce() {
  const policy = await get('/policy/versions/current');
  // A text area has only line feeds, and would seem edited at once.
  return { ...policy, text: policy.text.replace(/\r\n?/g, '\n') };
}

/** @param {import('../lib/view.js').View} view */
export async function policyPage(view) {
  let base = await policyInForce();
  /** @type {{version: number, text: string} | null} */
  const draft = JSON.parse(sessionStorage.getItem(DRAFT) ?? 'null');
  const source = editor('Policy in YAML', draft?.text ?? base.text, edited);
  const [title, validity] = [h('span'), h('div', { role: 'status', class: 'validity' })];
  const [outcome, report, changes] = [h('div'), h('div', { class: 'slot' }), h('div', { class: 'slot' })];
  const discard = h('button', { click: guarded(outcome, discardDraft) }, 'Discard');
  const apply = h('button', { class: 'primary', click: guarded(outcome, () => whenValid(applyDraft)) }, 'Apply');
  const checkSoon = debounced(400, check);

  function edited() {
    const dirty = source.text() !== base.text;
    if (dirty) sessionStorage.setItem(DRAFT, JSON.stringify({ version: base.version, text: source.text() }));
    else sessionStorage.removeItem(DRAFT);
    discard.disabled = apply.disabled = !dirty;
    redraw(title, describe(base), dirty && muted(' · edited, not applied'));
    fill(report);
    checkSoon();
  }

  /** Says whether the text is valid. An answer about a text that has been edited since is dropped. */
  async function check() {
    const text = source.text();
    /** @type {Mistake[]} */
    let mistakes = [];
    let verdict;
    let valid = false;
    try {
      /** @type {{rules: number, warnings: string[]}} */
      const { rules, warnings } = await send('POST', '/policy/check', text);
      verdict = [badge('compliant', `valid, ${count(rules, 'rule')}`), warningNotices(warnings)];
      valid = true;
    } catch (failure) {
      mistakes = (failure instanceof ApiError && failure.problem.errors) || [];
      verdict = mistakes.length
        ? badge('noncompliant', count(mistakes.length, 'mistake'))
        : notice('bad', cause(failure));
    }
    if (text !== source.text()) return false;
    source.mark(mistakes);
    redraw(validity, verdict);
    redraw(changes, text !== base.text && card('Your changes', comparison(base.text, text)));
    return valid;
  }

  /** @param {(text: string) => Promise<void>} action */
  async function whenValid(action) {
    if (await check()) await action(source.text());
    else fill(outcome, notice('bad', 'Mend the policy first. Nothing was changed.'));
  }

  /** @param {string} text */
  async function dryRun(text) {
    const effect = await dryRunReport(text);
    if (text !== source.text()) return;
    fill(report, card('Dry run', effect, muted('Nothing was applied.')));
    report.scrollIntoView({ block: 'nearest' });
  }

  /** @param {string} text */
  async function applyDraft(text) {
    if (!(await confirmedEffect('Put this policy in force?', text, 'Apply'))) return;
    try {
      base = { ...(await send('PUT', '/policy', text, { 'If-Match': `"${base.version}"` })), text };
      fill(outcome, notice('good', `Policy version ${base.version} is in force.`));
    } catch (failure) {
      if (!(failure instanceof ApiError && failure.status === 412)) throw failure;
      base = await policyInForce();
      await check();
      overtaken();
    }
    edited();
  }

  function overtaken() {
    fill(
      outcome,
      notice(
        'warning',
        `${base.setBy} put version ${base.version} in force while you were editing. `,
        'Your text is not applied. “Your changes” now compares it with that version, and shows what it would undo.',
      ),
    );
  }

  async function discardDraft() {
    if (await confirmed('Discard your changes?', 'The editor goes back to the policy in force.', 'Discard')) {
      base = await policyInForce();
      source.replace(base.text);
    }
  }

  if (draft && draft.version !== base.version && draft.text !== base.text) overtaken();
  edited();
  return [
    heading('Policy'),
    policyTabs('#/policy'),
    h(
      'div',
      { class: 'stack' },
      card(title, [
        source.element,
        h(
          'div',
          { class: 'toolbar' },
          validity,
          h(
            'div',
            { class: 'actions' },
            discard,
            h('button', { click: guarded(outcome, () => whenValid(dryRun)) }, 'Dry run'),
            view.operator && apply,
          ),
        ),
        outcome,
      ]),
      report,
      changes,
      h('details', { class: 'card examples' }, h('summary', {}, 'Example rules'), copyable('Example rules', EXAMPLES)),
    ),
  ];
}

/** @param {PolicyVersion} policy */
function describe({ version, setBy, setAt }) {
  return setAt === null ? 'The default policy' : [`Version ${version}`, muted(` · set by ${setBy} `, age(setAt))];
}
