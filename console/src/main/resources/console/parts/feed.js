// Changes across the fleet, as they arrive.

import { fill, h, redraw } from '../lib/dom.js';
import { live } from '../lib/live.js';
import { count } from '../lib/words.js';
import { age, badge, card, empty, endpointLink, muted, softwareLink } from './widgets.js';

const SHOWN = 12;
const PACE_MS = 250;

/** @type {Record<string, string>} */
export const VERBS = { created: 'installed', deleted: 'removed', altered: 'altered' };

/** @param {import('../lib/view.js').View} view */
export function feed(view) {
  const list = h('ol', { class: 'feed', 'aria-label': 'Latest changes' });
  const none = empty('Nothing has changed lately.', 'Install or remove a package on an endpoint, and it shows here.');
  const toggle = h('button', { click: pause }, 'Pause');
  let paused = false;

  function pause() {
    paused = !paused;
    fill(toggle, paused ? 'Resume' : 'Pause');
  }

  function draw() {
    if (paused) return;
    const events = live.recent.filter((event) => !isOlderHalf(event)).slice(0, SHOWN);
    redraw(
      list,
      events.map((event) => h('li', {}, h('span', {}, subject(event), ' ', describe(event)), muted(age(event.time)))),
    );
    none.hidden = events.length > 0;
  }

  draw();
  const timer = setInterval(() => (view.signal.aborted ? clearInterval(timer) : draw()), PACE_MS);
  return card('Live changes', [none, list], toggle);
}

/** @param {CloudEvent} event */
function subject({ type, subject }) {
  return type === 'muster.endpoint.deleted' ? subject : endpointLink(subject);
}

/**
 * An upgrade comes as a deletion and a creation, of which the second tells it all.
 * @param {CloudEvent} event
 */
function isOlderHalf({ type, data }) {
  return type === 'muster.software.deleted' && data.transition !== null;
}

/**
 * @param {CloudEvent} event
 * @returns {Child}
 */
function describe({ type, data }) {
  switch (type) {
    case 'muster.verdict.changed':
      return [
        data.previousResult && data.previousResult !== data.result ? 'became ' : 'is ',
        badge(data.result),
        data.failedRules.length > 0 && [' ', muted(data.failedRules.join(', '))],
      ];
    case 'muster.inventory.baseline':
      return `reported its first ${count(data.records, 'package')}`;
    case 'muster.endpoint.deleted':
      return 'was deleted';
    default:
      return data.transition
        ? [`${data.transition}d `, softwareLink(data), ' ', muted(`${data.otherVersion} → ${data.version}`)]
        : [`${VERBS[type.replace('muster.software.', '')] ?? type} `, softwareLink(data), ' ', muted(data.version)];
  }
}
