import { session } from '../lib/api.js';
import { h } from '../lib/dom.js';
import { field, form, input } from '../parts/forms.js';
import { logo } from '../parts/frame.js';
import { code, notice } from '../parts/widgets.js';

/**
 * @param {(opened: Session | null) => void} enter
 * @param {string} [why] the browser is not signed in
 */
export function signInPage(enter, why) {
  const token = input('token', { type: 'password', required: true, autocomplete: 'current-password' });
  return h(
    'main',
    { class: 'sign-in' },
    h('div', { class: 'logo' }, logo()),
    h(
      'section',
      { class: 'card' },
      h('h1', {}, 'Sign in'),
      why && notice('warning', why),
      h('p', {}, 'Run ', code('muster console'), ' and open the link that it prints. Or paste a token:'),
      form(
        'Sign in',
        async (entered) => enter(await session('POST', { token: entered.token })),
        field('Token', token, ['A local Muster keeps one in ', code('admin.token'), ', in its data directory.']),
      ),
    ),
  );
}
