// What surrounds every page: the navigation, the state of the live stream, the theme and signing out.

import { h, redraw } from '../lib/dom.js';
import { live } from '../lib/live.js';
import { cause } from '../lib/words.js';
import { guarded, select } from './forms.js';
import { muted, notice } from './widgets.js';

const THEME = 'muster.theme';

export function applyTheme() {
  document.documentElement.dataset.theme = localStorage.getItem(THEME) ?? 'system';
}

export function logo() {
  return [h('img', { src: '/console/files/icon.svg', alt: '', width: 26, height: 26 }), 'Muster'];
}

/**
 * @param {Session} session
 * @param {{name: string, title: string}[]} sections
 * @param {() => Promise<void>} signOut
 */
export function frame(session, sections, signOut) {
  const removal = new AbortController();
  const main = h('main', { tabindex: -1 });
  const banner = h('div', { class: 'banner' });
  const links = sections.map(({ name, title }) => h('a', { href: `#/${name}` }, title));
  let [streamLost, failure] = [false, ''];
  const warn = () =>
    redraw(
      banner,
      (failure !== '' || streamLost) &&
        notice('warning', 'This page may be out of date. ', failure || 'Live updates have stopped.', ' Trying again…'),
    );
  live.addEventListener(
    'state',
    () => {
      streamLost = !live.connected;
      warn();
    },
    { signal: removal.signal },
  );
  const header = h(
    'header',
    { class: 'frame' },
    h('button', { class: 'skip', click: () => main.focus() }, 'Skip to the page'),
    h('a', { href: '#/', class: 'logo' }, logo()),
    h('nav', { 'aria-label': 'Sections' }, links),
    h(
      'div',
      { class: 'account' },
      muted(session.name, !session.operator && ' (read only)'),
      themeChoice(),
      h('button', { click: guarded(banner, signOut) }, 'Sign out'),
    ),
  );
  return {
    main,
    elements: [header, banner, main],
    remove: () => removal.abort(),
    /** @param {unknown} thrown */
    reportStale(thrown) {
      failure = thrown ? cause(thrown) : '';
      warn();
    },
    /** @param {string} name */
    markCurrent(name) {
      links.forEach((link, i) => (link.ariaCurrent = sections[i].name === name ? 'page' : null));
    },
  };
}

function themeChoice() {
  const { theme } = document.documentElement.dataset;
  const choice = select(
    'theme',
    [
      ['system', 'Auto'],
      ['light', 'Light'],
      ['dark', 'Dark'],
    ],
    theme,
  );
  choice.ariaLabel = choice.title = 'Theme';
  choice.addEventListener('change', () => {
    localStorage.setItem(THEME, choice.value);
    applyTheme();
  });
  return choice;
}
