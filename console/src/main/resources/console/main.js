// Signs the browser in, and shows the page that the address names.

import { session } from './lib/api.js';
import { fill, h } from './lib/dom.js';
import { live } from './lib/live.js';
import { View } from './lib/view.js';
import { cause } from './lib/words.js';
import { endpointPage } from './pages/endpoint.js';
import { endpointsPage } from './pages/endpoints.js';
import { enrollmentPage } from './pages/enrollment.js';
import { joinTokensPage } from './pages/join-tokens.js';
import { overviewPage } from './pages/overview.js';
import { policyPage } from './pages/policy.js';
import { versionsPage } from './pages/policy-versions.js';
import { signInPage } from './pages/sign-in.js';
import { productPage, softwarePage } from './pages/software.js';
import { subscribersPage } from './pages/subscribers.js';
import { advisoryPage, vulnerabilitiesPage } from './pages/vulnerabilities.js';
import { applyTheme, frame } from './parts/frame.js';
import { empty, heading, link, trouble } from './parts/widgets.js';

/** @typedef {(view: View) => Promise<Child>} Render */

/** @type {Map<string, [title: string, page: Render, pageBelow?: Render]>} */
const SECTIONS = new Map([
  ['', ['Overview', overviewPage]],
  ['endpoints', ['Endpoints', endpointsPage, endpointPage]],
  ['software', ['Software', softwarePage, productPage]],
  ['vulnerabilities', ['Vulnerabilities', vulnerabilitiesPage, advisoryPage]],
  ['policy', ['Policy', policyPage, versionsPage]],
  ['subscribers', ['Subscribers', subscribersPage]],
  ['enrollment', ['Enrollment', enrollmentPage, joinTokensPage]],
]);

/** @type {{session: Session, frame: ReturnType<typeof frame>} | null} */
let signedIn = null;
/** @type {View | null} */
let current = null;

/**
 * @param {Session | null} opened
 * @param {string} [why] there is no session
 */
function enter(opened, why) {
  current?.leave();
  current = null;
  signedIn?.frame.remove();
  live.follow(opened !== null);
  if (opened) {
    const titles = [...SECTIONS].map(([name, [title]]) => ({ name, title }));
    signedIn = { session: opened, frame: frame(opened, titles, signOut) };
    fill(document.body, signedIn.frame.elements);
    show();
  } else {
    signedIn = null;
    document.title = 'Sign in · Muster';
    fill(document.body, signInPage(enter, why));
    document.querySelector('input')?.focus();
  }
}

async function signOut() {
  enter(await session('DELETE'));
  sessionStorage.clear();
}

async function show() {
  if (!signedIn) return;
  document.querySelector('dialog')?.close();
  const { main, markCurrent, reportStale } = signedIn.frame;
  const first = current === null;
  current?.leave();
  const view = (current = new View(location.hash.slice(1), signedIn.session, reportStale));
  const [name = '', below] = view.segments;
  const [title = 'No such page', page = missingPage, pageBelow = missingPage] = SECTIONS.get(name) ?? [];
  markCurrent(name);
  reportStale(undefined);
  main.setAttribute('aria-busy', 'true');
  const content = await (below ? pageBelow : page)(view).catch((failure) => [
    heading(title, h('button', { click: show }, 'Try again')),
    trouble(failure),
  ]);
  if (view.signal.aborted) return;
  const onTabs = document.activeElement?.closest('.tabs');
  fill(main, content);
  main.removeAttribute('aria-busy');
  document.title = `${main.querySelector('h1')?.textContent} · Muster`;
  const start = main.querySelector(onTabs ? '.tabs [aria-current]' : 'h1');
  if (!first && start instanceof HTMLElement) start.focus({ preventScroll: true });
  if (!onTabs) scrollTo(0, 0);
}

/** @type {Render} */
async function missingPage() {
  return [heading('No such page'), empty('Nothing is at this address.', link('#/', 'Go to the overview'), '.')];
}

/** Takes a sign-in link's secret out of the address, and so out of the browser's history. */
function takeLink() {
  const secret = /^#\/sign-in\/(.+)/.exec(location.hash)?.[1];
  if (secret) history.replaceState(null, '', '#/');
  return secret;
}

/** @param {string} [secret] */
async function start(secret) {
  try {
    enter(await (secret ? session('POST', { link: secret }) : session('GET')));
  } catch (failure) {
    // A link that was used before is no obstacle to the browser that used it.
    enter(await session('GET').catch(() => null), cause(failure));
  }
}

addEventListener('hashchange', () => {
  const secret = takeLink();
  if (secret) start(secret);
  else show();
});
addEventListener('muster:signed-out', () => signedIn && enter(null, 'Your session has ended.'));
applyTheme();
start(takeLink());
