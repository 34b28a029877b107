// A plain text area with line numbers, and each mistake marked on its line.

import { fill, h } from '../lib/dom.js';

/**
 * @param {string} label
 * @param {string} text
 * @param {() => void} onEdit
 */
export function editor(label, text, onEdit) {
  const area = h('textarea', { 'aria-label': label, wrap: 'off', spellcheck: 'false', autocapitalize: 'off' });
  const numbers = h('pre', { class: 'numbers', 'aria-hidden': 'true' });
  const marks = h('div', { class: 'marks', 'aria-hidden': 'true' });
  const list = h('ul', { class: 'mistakes' });

  /** The area is as tall as its text and the frame scrolls, so numbers and marks stay on their lines. */
  function fit() {
    const lines = area.value.split('\n').length;
    area.rows = lines + 1;
    fill(numbers, Array.from({ length: lines }, (_, i) => i + 1).join('\n'));
  }

  /** @param {number} line */
  function moveTo(line) {
    const lines = area.value.split('\n');
    const start = lines.slice(0, line - 1).reduce((sum, before) => sum + before.length + 1, 0);
    area.focus({ preventScroll: true });
    area.setSelectionRange(start, start + (lines[line - 1]?.length ?? 0));
    marks.querySelector(`[data-line="${line}"]`)?.scrollIntoView({ block: 'center' });
  }

  /** @param {Mistake[]} mistakes */
  function mark(mistakes) {
    area.setAttribute('aria-invalid', String(mistakes.length > 0));
    fill(
      marks,
      mistakes.map(({ line }) => {
        const stripe = h('div', { 'data-line': line }, '✕');
        stripe.style.setProperty('--number', String(Math.max(1, line)));
        return stripe;
      }),
    );
    fill(
      list,
      mistakes.map(({ line, key, message }) =>
        h(
          'li',
          {},
          h('button', { type: 'button', class: 'plain', click: () => moveTo(line) }, `Line ${line}`),
          h('span', {}, key && [h('code', {}, key), ': '], message),
        ),
      ),
    );
  }

  area.value = text;
  fit();
  area.addEventListener('input', () => {
    fit();
    onEdit();
  });
  return {
    element: h('div', {}, h('div', { class: 'editor' }, h('div', {}, marks, numbers, area)), list),
    text: () => area.value,
    /** @param {string} replacement */
    replace(replacement) {
      area.value = replacement;
      fit();
      onEdit();
    },
    mark,
  };
}
