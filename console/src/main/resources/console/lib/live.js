// One stream of change events for the whole tab.

import { apiUrl } from './api.js';

const KEPT = 60;
const RETRY_MS = 3000;

/** Fires "change" with a CloudEvent as its detail, and "state" when the stream opens or breaks. */
class Live extends EventTarget {
  /** @type {CloudEvent[]} newest first */
  recent = [];
  connected = false;
  /** @type {EventSource | null} */
  #source = null;
  #wanted = false;
  #retry = 0;

  constructor() {
    super();
    // A browser allows six connections to a server, which a few forgotten tabs would use up.
    document.addEventListener('visibilitychange', () => this.#connect());
  }

  /** @param {boolean} wanted */
  follow(wanted) {
    this.#wanted = wanted;
    this.#connect();
  }

  /** Starts from the latest events each time: pages read their state anew, so they have no use for a backlog. */
  #connect() {
    clearTimeout(this.#retry);
    this.#source?.close();
    if (!this.#wanted || document.hidden) return;
    this.#source = new EventSource(apiUrl('/events', { tail: KEPT }));
    this.#source.addEventListener('ready', () => {
      this.recent = [];
      this.#setConnected(true);
    });
    this.#source.addEventListener('message', (message) => {
      const event = JSON.parse(message.data);
      this.recent = [event, ...this.recent.slice(0, KEPT - 1)];
      this.dispatchEvent(new CustomEvent('change', { detail: event }));
    });
    this.#source.addEventListener('error', () => {
      this.#source?.close();
      this.#setConnected(false);
      this.#retry = setTimeout(() => this.#connect(), RETRY_MS);
    });
  }

  /** @param {boolean} connected */
  #setConnected(connected) {
    this.connected = connected;
    this.dispatchEvent(new Event('state'));
  }
}

export const live = new Live();
