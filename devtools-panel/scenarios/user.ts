/** The choice of the signed-in user. Contracts with no `auth` have none. */
import { html, nothing } from 'lit'
import type { Context } from '../context.ts'
import type { SignedIn } from '../mock-types.ts'

export function userChoice({ host, state, switched }: Context): unknown {
  const isChosen = ({ store, id }: SignedIn): boolean =>
    store === state.user?.store && String(id) === String(state.user.id)
  const listed = host.users()
  const users = state.user && !listed.some(isChosen) ? [state.user, ...listed] : listed
  if (!users.length) return nothing
  const choose = ({ target }: Event): void => {
    host.signIn(users[(target as HTMLSelectElement).selectedIndex - 1])
    switched()
  }
  return html`
    <label class="toolbar user">
      <span>Signed in as</span>
      <select class="grow ${state.user ? 'on' : ''}" data-focus="user" @change=${choose}>
        <option .selected=${!state.user}>Whoever signs in through the app</option>
        ${users.map((user) => html`<option .selected=${isChosen(user)}>${host.userName(user)}</option>`)}
      </select>
    </label>`
}
