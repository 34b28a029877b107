// The REST API, called with the session's cookie.

let csrfToken = 'none';

/** A refusal by the server or, with status 0, no answer at all. */
export class ApiError extends Error {
  /**
   * @param {number} status
   * @param {Problem} problem
   */
  constructor(status, problem) {
    super(problem.detail ?? `Muster answered with status ${status}.`);
    this.status = status;
    this.problem = problem;
  }
}

/**
 * A template tag that percent-encodes each value.
 * @param {TemplateStringsArray} parts
 * @param {(string | number)[]} values
 */
export function path(parts, ...values) {
  return String.raw(parts, ...values.map(encodeURIComponent));
}

/**
 * @param {string} base
 * @param {Query} query empty values are left out
 */
export function withQuery(base, query) {
  const pairs = Object.entries(query)
    .filter(([, value]) => value != null && value !== '')
    .map(([name, value]) => path`${name}=${String(value)}`);
  return pairs.length ? `${base}?${pairs.join('&')}` : base;
}

/**
 * @param {string} route
 * @param {Query} [query]
 */
export function apiUrl(route, query = {}) {
  return withQuery(`/api/v1${route}`, query);
}

/**
 * @param {string} route
 * @param {Query} [query]
 */
export function get(route, query) {
  return request('GET', apiUrl(route, query));
}

/**
 * @param {string} method
 * @param {string} route
 * @param {object | string} [body] a string is sent as YAML
 * @param {Record<string, string>} [headers]
 */
export function send(method, route, body, headers) {
  return request(method, apiUrl(route), body, headers);
}

/**
 * Reads, opens or closes this browser's session.
 * @param {'GET' | 'POST' | 'DELETE'} method
 * @param {{link: string} | {token: string}} [proof]
 * @returns {Promise<Session | null>}
 */
export async function session(method, proof) {
  const current = await request(method, '/console/session', proof);
  csrfToken = current?.csrfToken ?? 'none';
  return current;
}

/**
 * @param {string} method
 * @param {string} url
 * @param {object | string} [body]
 * @param {Record<string, string>} [extra]
 * @returns {Promise<any>}
 */
async function request(method, url, body, extra) {
  const headers = new Headers({ Accept: 'application/json', 'Muster-CSRF-Token': csrfToken, ...extra });
  if (body !== undefined) {
    headers.set('Content-Type', typeof body === 'string' ? 'application/yaml' : 'application/json');
  }
  let response, text;
  try {
    response = await fetch(url, { method, headers, body: typeof body === 'object' ? JSON.stringify(body) : body });
    text = await response.text();
  } catch {
    throw new ApiError(0, { detail: 'Muster cannot be reached. Is it running?' });
  }
  const answer = text && response.headers.get('Content-Type')?.includes('json') ? JSON.parse(text) : null;
  if (response.status === 401) dispatchEvent(new Event('muster:signed-out'));
  if (!response.ok) throw new ApiError(response.status, answer ?? {});
  return answer;
}
