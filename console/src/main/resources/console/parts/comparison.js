import { diffLines } from '../lib/diff.js';
import { h } from '../lib/dom.js';
import { empty } from './widgets.js';

const CONTEXT = 3;
const TAGS = /** @type {const} */ ({ '-': 'del', '+': 'ins', ' ': 'span' });

/**
 * The lines in which two texts differ, with a few around them.
 * @param {string} before
 * @param {string} after
 */
export function comparison(before, after) {
  const lines = diffLines(before, after);
  const shown = lines.map((_, i) => lines.slice(Math.max(0, i - CONTEXT), i + CONTEXT + 1).some(isChange));
  if (!lines.some(isChange)) return empty('The two are the same.');
  return h(
    'pre',
    { class: 'comparison', tabindex: 0, role: 'group', 'aria-label': 'Differences' },
    lines.map(({ mark, text }, i) =>
      shown[i]
        ? h(TAGS[mark], {}, `${mark} ${text}`)
        : (i === 0 || shown[i - 1]) && h('span', { class: 'muted' }, '  ⋯'),
    ),
  );
}

/** @param {import('../lib/diff.js').Line} line */
function isChange({ mark }) {
  return mark !== ' ';
}
