import { withQuery } from './api.js';
import { live } from './live.js';

const PACE_MS = 1000;
const QUIET_MS = 10_000;

/** One visit to a page: its address, who is looking, and the work that ends when they leave. */
export class View {
  #leaving = new AbortController();
  #path;
  #reportStale;
  /** @type {Map<unknown, unknown>} why each refresh that is failing does */
  #failures = new Map();

  /**
   * @param {string} address what follows the # in the location
   * @param {Session} session
   * @param {(failure: unknown) => void} reportStale told why the page is out of date, or undefined when it is not
   */
  constructor(address, session, reportStale) {
    this.#reportStale = reportStale;
    const [route = '', ...query] = address.split('?');
    this.#path = route;
    this.segments = route.split('/').filter(Boolean).map(decoded);
    /** @type {Record<string, string | undefined>} */
    this.query = Object.fromEntries(new URLSearchParams(query.join('?')));
    this.operator = session.operator;
    this.signal = this.#leaving.signal;
  }

  leave() {
    this.#leaving.abort();
  }

  /**
   * Keeps filters in the address, so that a reload, a bookmark and the back button all find them.
   * @param {Record<string, string | undefined>} changes
   */
  remember(changes) {
    Object.assign(this.query, changes);
    if (!this.signal.aborted) history.replaceState(null, '', withQuery(`#${this.#path}`, this.query));
  }

  /**
   * Refreshes after each change that matters, and now and then regardless. One refresh runs at a time, with a pause
   * as long as it took, so a busy fleet cannot make a page flood the server.
   * @param {() => Promise<unknown>} refresh
   * @param {(event: CloudEvent) => boolean} [matters]
   */
  keepFresh(refresh, matters = () => true) {
    let owed = 0;
    let last = Date.now();
    // Twice, since an event can overtake the store's own copy of the change.
    live.addEventListener(
      'change',
      (event) => {
        if (matters(/** @type {CustomEvent} */ (event).detail)) owed = 2;
      },
      { signal: this.signal },
    );
    const tick = async () => {
      if (this.signal.aborted) return;
      const began = Date.now();
      if (!document.hidden && (owed > 0 || began - last > QUIET_MS)) {
        owed = Math.max(0, owed - 1);
        last = began;
        await refresh().then(
          () => this.#failures.delete(refresh),
          (failure) => this.#failures.set(refresh, failure),
        );
        if (!this.signal.aborted) this.#reportStale([...this.#failures.values()][0]);
      }
      setTimeout(tick, Math.max(PACE_MS, Date.now() - began));
    };
    setTimeout(tick, PACE_MS);
  }
}

/** @param {string} segment */
function decoded(segment) {
  try {
    return decodeURIComponent(segment);
  } catch {
    return segment;
  }
}
