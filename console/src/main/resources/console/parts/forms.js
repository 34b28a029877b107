import { ApiError } from '../lib/api.js';
import { debounced, fill, h } from '../lib/dom.js';
import { trouble } from './widgets.js';

/** @typedef {import('../lib/dom.js').Attributes} Attributes */

/**
 * @param {string} label
 * @param {HTMLElement} control
 * @param {Child} [hint]
 */
export function field(label, control, hint) {
  return h('div', { class: 'field' }, h('label', {}, h('span', {}, label), control), hint && h('small', {}, hint));
}

/**
 * @param {string} name
 * @param {Attributes} [attributes]
 */
export function input(name, attributes) {
  return h('input', { name, autocomplete: 'off', autocapitalize: 'off', spellcheck: 'false', ...attributes });
}

/**
 * @param {string} name
 * @param {[value: string, text: string][]} options
 * @param {string} [chosen]
 */
export function select(name, options, chosen) {
  return h(
    'select',
    { name },
    options.map(([value, text]) => h('option', { value, selected: value === chosen }, text)),
  );
}

/**
 * @param {string} name
 * @param {string} label
 * @param {Attributes} [attributes]
 */
export function checkbox(name, label, attributes) {
  return h('label', { class: 'check' }, h('input', { type: 'checkbox', name, value: 'true', ...attributes }), label);
}

/**
 * Controls that narrow a list as they are changed, and are kept in the page's address.
 * @param {import('../lib/view.js').View} view
 * @param {() => unknown} reload
 * @param {Child[]} controls
 */
export function filters(view, reload, ...controls) {
  const element = h('form', { class: 'filters', role: 'search' }, controls);
  const apply = () => {
    view.remember(values(element));
    reload();
  };
  element.addEventListener('input', debounced(200, apply));
  element.addEventListener('submit', (event) => {
    event.preventDefault();
    apply();
  });
  return element;
}

/**
 * A form that shows the server's refusal beside its button, and moves to the field at fault.
 * @param {string} verb
 * @param {(entered: Record<string, string>) => Promise<unknown>} submit
 * @param {Child[]} fields
 */
export function form(verb, submit, ...fields) {
  const outcome = h('div');
  const element = h('form', { class: 'form' }, fields, outcome, h('button', { class: 'primary' }, verb));
  const run = guarded(outcome, async () => {
    element.querySelector('[aria-invalid]')?.removeAttribute('aria-invalid');
    try {
      await submit(values(element));
      element.reset();
    } catch (failure) {
      const name = failure instanceof ApiError ? failure.problem.field?.replace(/\[.*/, '') : null;
      const control = element.elements.namedItem(name ?? '');
      if (control instanceof HTMLElement) {
        control.setAttribute('aria-invalid', 'true');
        control.focus();
      }
      throw failure;
    }
  });
  element.addEventListener('submit', run);
  return element;
}

/**
 * A listener that does one thing at a time, so a double click does it once, and that shows why it failed.
 * @param {Element} outcome
 * @param {() => Promise<unknown>} action
 */
export function guarded(outcome, action) {
  let busy = false;
  return async (/** @type {Event} */ event) => {
    event.preventDefault();
    if (busy) return;
    busy = true;
    const control = event.currentTarget instanceof Element ? event.currentTarget : null;
    control?.setAttribute('aria-busy', 'true');
    fill(outcome);
    try {
      await action();
    } catch (failure) {
      fill(outcome, trouble(failure));
      outcome.scrollIntoView({ block: 'nearest' });
    } finally {
      busy = false;
      control?.removeAttribute('aria-busy');
    }
  };
}

/**
 * Asks before something that has consequences.
 * @param {string} question
 * @param {Child} consequence
 * @param {string} verb
 * @returns {Promise<boolean>}
 */
export function confirmed(question, consequence, verb) {
  /** @type {HTMLDialogElement} */
  const dialog = h(
    'dialog',
    { 'aria-label': question },
    h('h2', {}, question),
    h('div', {}, consequence),
    h(
      'div',
      { class: 'actions' },
      h('button', { click: () => dialog.close() }, 'Cancel'),
      h('button', { class: 'primary', click: () => dialog.close('yes') }, verb),
    ),
  );
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) =>
    dialog.addEventListener('close', () => {
      dialog.remove();
      resolve(dialog.returnValue === 'yes');
    }),
  );
}

/** @param {string} text */
export function commaList(text) {
  return text
    .split(',')
    .map((part) => part.trim())
    .filter(Boolean);
}

/**
 * @param {string} text as in "env=prod, role=web"
 * @returns {Labels}
 */
export function parseLabels(text) {
  // A comma belongs to the value unless a key follows it.
  return Object.fromEntries(
    text
      .split(/,(?=\s*(?:[^\s,=]+\s*=|$))/)
      .filter((pair) => pair.trim())
      .map((pair) => {
        const [key, ...value] = pair.split('=');
        if (!value.length) throw new Error(`Write a label as KEY=VALUE, not "${pair.trim()}".`);
        return [key.trim(), value.join('=').trim()];
      }),
  );
}

/**
 * Every control's value by its name. A box that is not ticked has the empty one.
 * @param {HTMLFormElement} element
 */
function values(element) {
  const entered = new FormData(element);
  const names = [...element.elements].flatMap((control) => control.getAttribute('name') ?? []);
  return Object.fromEntries(names.map((name) => [name, entered.getAll(name).join(',').trim()]));
}
