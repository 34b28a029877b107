// The small things that pages are made of.

import { path } from '../lib/api.js';
import { fill, h } from '../lib/dom.js';
import { cause, moment, relative } from '../lib/words.js';

/** @type {Result[]} */
export const RESULTS = ['compliant', 'noncompliant', 'unknown', 'error'];

const SIGNS = { compliant: '✓', noncompliant: '✕', unknown: '?', error: '!', neutral: '–' };

/**
 * A state, told by a sign and a word as well as by colour.
 * @param {keyof SIGNS} tone
 * @param {string} [word]
 */
export function badge(tone, word = tone) {
  return h('span', { class: `badge ${tone}` }, h('span', { 'aria-hidden': 'true' }, SIGNS[tone]), word);
}

/** @param {Rated} rated */
export function severity({ severity, score }) {
  return h('span', { class: `severity ${severity}` }, severity, score != null && ` ${score.toFixed(1)}`);
}

/** @param {string} text */
export function tag(text) {
  return h('span', { class: 'tag' }, text);
}

/** @param {Labels} labels */
export function labelTags(labels) {
  return h(
    'span',
    { class: 'tags' },
    Object.entries(labels).map(([key, value]) => tag(`${key}=${value}`)),
  );
}

/** @param {Child[]} children */
export function muted(...children) {
  return h('span', { class: 'muted' }, children);
}

/** @param {Child} text */
export function code(text) {
  return h('code', {}, text);
}

/**
 * @param {string} href
 * @param {Child[]} children
 */
export function link(href, ...children) {
  return h('a', { href }, children);
}

/** @param {string} id */
export function endpointLink(id) {
  return link(path`#/endpoints/${id}`, id);
}

/** @param {Software} software */
export function softwareLink({ name, softwareId }) {
  return link(path`#/software/${name ?? softwareId}`, name ?? softwareId);
}

/**
 * @param {string} href
 * @param {string} text
 */
export function download(href, text) {
  return h('a', { href, download: true, class: 'button' }, text);
}

/** @param {string} time */
export function age(time) {
  return h('time', { datetime: time, title: moment(time) }, relative(time));
}

/**
 * The top of a page, which also names the browser's tab.
 * @param {string} title
 * @param {Child[]} actions
 */
export function heading(title, ...actions) {
  return h('div', { class: 'heading' }, h('h1', { tabindex: -1 }, title), h('div', { class: 'actions' }, actions));
}

/**
 * @param {Child} title
 * @param {Child} content
 * @param {Child} [aside]
 */
export function card(title, content, aside) {
  return h('section', { class: 'card' }, h('header', {}, h('h2', {}, title), aside), content);
}

/**
 * @param {string} label
 * @param {string} current
 * @param {[href: string, text: string][]} entries
 */
export function tabs(label, current, entries) {
  return h(
    'nav',
    { class: 'tabs', 'aria-label': label },
    entries.map(([href, text]) => h('a', { href, 'aria-current': href === current && 'page' }, text)),
  );
}

/**
 * @param {string} title what is missing
 * @param {Child[]} advice what to do next
 */
export function empty(title, ...advice) {
  return h('div', { class: 'empty' }, h('strong', {}, title), advice.length > 0 && h('p', {}, advice));
}

/**
 * @param {'info' | 'good' | 'warning' | 'bad'} tone
 * @param {Child[]} children
 */
export function notice(tone, ...children) {
  return h('div', { class: `notice ${tone}`, role: tone === 'bad' ? 'alert' : 'status' }, children);
}

/** @param {string[]} warnings */
export function warningNotices(warnings) {
  return warnings.map((words) => notice('warning', words));
}

/** @param {unknown} failure */
export function trouble(failure) {
  return notice('bad', cause(failure));
}

/** @param {[term: string, value: Child][]} entries those without a value are left out */
export function facts(entries) {
  return h(
    'dl',
    { class: 'facts' },
    entries.map(([term, value]) => value && h('div', {}, h('dt', {}, term), h('dd', {}, value))),
  );
}

/**
 * A share drawn as a bar, beside the number that says the same.
 * @param {number} value
 * @param {number} whole
 */
export function bar(value, whole) {
  const filled = h('span');
  filled.style.width = `${(100 * value) / whole}%`;
  return h('span', { class: 'bar', 'aria-hidden': 'true' }, filled);
}

/**
 * Text to paste somewhere else.
 * @param {string} label
 * @param {string} text
 */
export function copyable(label, text) {
  const shown = h('pre', { tabindex: 0, role: 'group', 'aria-label': label }, text);
  const button = h('button', { type: 'button', 'aria-live': 'polite', click: copy }, 'Copy');
  async function copy() {
    try {
      await navigator.clipboard.writeText(text);
      fill(button, 'Copied');
    } catch {
      // Browsers keep the clipboard from pages that came over plain HTTP.
      getSelection()?.selectAllChildren(shown);
      fill(button, 'Selected: now copy it');
    }
  }
  return h('div', { class: 'copyable' }, shown, button);
}
