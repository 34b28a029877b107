// An endpoint's software, now or at any time since its history began.

import { apiUrl, get, path } from '../lib/api.js';
import { debounced, h, redraw } from '../lib/dom.js';
import { localInput, moment } from '../lib/words.js';
import { field, filters, input } from '../parts/forms.js';
import { pagedTable } from '../parts/table.js';
import { code, download, empty, muted, notice, softwareLink } from '../parts/widgets.js';
import { changeWords } from './endpoint-timeline.js';

const DIFFERENCES_SHOWN = 8;

export function noInventory() {
  return h(
    'section',
    { class: 'card' },
    empty(
      'This endpoint has reported no software.',
      'A Statement of Health holds none. The agent and strongSwan report it over PT-TLS.',
    ),
  );
}

/**
 * @param {import('../lib/view.js').View} view
 * @param {Endpoint} endpoint
 */
export async function softwareTab(view, { id, inventory }) {
  if (!inventory) return noInventory();
  const route = path`/endpoints/${id}`;
  const { query } = view;
  const past = h('div');
  const list = pagedTable({
    /** @type {import('../parts/table.js').Column<Software>[]} */
    columns: [
      ['Name', softwareLink, 'key'],
      ['Version', ({ version }) => (version === null ? muted('unknown') : code(version))],
      ['Architecture', ({ architecture }) => architecture],
      ['Source package', ({ sourceName }) => sourceName],
    ],
    async load(paging) {
      const { q, at } = query;
      const [page, since] = await Promise.all([
        get(`${route}/software`, { q, at, ...paging }),
        at && get(`${route}/diff`, { from: at, limit: DIFFERENCES_SHOWN }),
      ]);
      if (at === query.at) redraw(past, at && sinceThen(route, at, since));
      return page;
    },
    whenEmpty: () => empty(query.q ? 'No software matches.' : 'Nothing was installed.'),
    limit: 100,
  });
  await list.start();
  view.keepFresh(list.refresh, (event) => event.subject === id);
  return h(
    'section',
    { class: 'card' },
    h(
      'div',
      { class: 'filters' },
      filters(
        view,
        list.start,
        field('Search', input('q', { type: 'search', value: query.q, placeholder: 'openssl' })),
      ),
      timeControl(Date.parse(inventory.historyFrom), query.at, (at) => {
        view.remember({ at });
        list.start();
      }),
    ),
    past,
    list.element,
  );
}

/**
 * A slider and a field for the same time, in whole seconds. The slider's right end is the present.
 * @param {number} from
 * @param {string | undefined} at
 * @param {(at: string | undefined) => void} onChange
 */
function timeControl(from, at, onChange) {
  const [first, now] = [Math.ceil(from / 1000), Math.ceil(Date.now() / 1000)];
  const slider = input('back', { type: 'range', min: Math.min(first, now), max: now });
  const exact = input('at', { type: 'datetime-local', step: 1, min: localInput(first * 1000) });
  /** @type {number | null} */
  let chosen = Date.parse(at ?? '') || null;
  const announce = debounced(150, () => onChange(chosen === null ? undefined : new Date(chosen).toISOString()));

  /** @param {HTMLElement} [source] the control being edited, which must be left alone */
  function display(source) {
    if (source !== slider) slider.valueAsNumber = chosen === null ? now : Math.round(chosen / 1000);
    if (source !== exact) exact.value = chosen === null ? '' : localInput(chosen);
    slider.ariaValueText = chosen === null ? 'now' : moment(chosen);
  }

  /**
   * @param {number | null} time
   * @param {HTMLElement} [source]
   */
  function choose(time, source) {
    chosen = time;
    display(source);
    announce();
  }

  slider.addEventListener('input', () =>
    choose(slider.valueAsNumber < now ? slider.valueAsNumber * 1000 : null, slider),
  );
  exact.addEventListener('input', () => exact.validity.valid && choose(Date.parse(exact.value) || null, exact));
  display();
  return [
    field('Go back in time', slider),
    field('As it was at', exact),
    h('button', { click: () => choose(null) }, 'Now'),
  ];
}

/**
 * @param {string} route
 * @param {string} at
 * @param {Page<Change>} since
 */
function sinceThen(route, at, since) {
  return notice(
    'info',
    h(
      'p',
      {},
      h('strong', {}, `This is its software as of ${moment(at)}.`),
      since.items.length ? ' Since then:' : ' It is the same now.',
    ),
    h(
      'ul',
      {},
      since.items.map((change) => h('li', {}, changeWords(change))),
      since.next && h('li', {}, 'and more'),
    ),
    h(
      'div',
      { class: 'actions' },
      download(apiUrl(`${route}/sbom`, { at }), 'CycloneDX of then'),
      download(apiUrl(`${route}/software.csv`, { at }), 'CSV of then'),
    ),
  );
}
