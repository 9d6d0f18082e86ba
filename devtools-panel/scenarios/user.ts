/** The choice of the signed-in user. Contracts with no `auth` have none. */
import { html, nothing } from 'lit'
import { live } from 'lit/directives/live.js'
import type { Context } from '../context.ts'
import type { SignedIn } from '../mock-types.ts'
import { overruledNote } from '../overruled.ts'

export function userChoice(context: Context): unknown {
  const { host, state, switched } = context
  const isChosen = (user: SignedIn | null | undefined): boolean =>
    user ? user.store === state.user?.store && String(user.id) === String(state.user.id) : user === state.user
  const listed = host.users()
  const users = state.user && !listed.some(isChosen) ? [state.user, ...listed] : listed
  if (!users.length) return nothing
  const choices = [undefined, null, ...users]
  const labelOf = (user: (typeof choices)[number]): string =>
    user ? host.userNames(user).join(' · ') : user === null ? 'Nobody' : 'Whoever signs in through the app'
  const choose = ({ target }: Event): void => {
    host.signIn(choices[(target as HTMLSelectElement).selectedIndex])
    switched()
  }
  return html`
    <div class="user">
      <label class="line">
        <span>Signed in as</span>
        <select class="grow ${state.user === undefined ? '' : 'on'}" data-focus="user" @change=${choose}>
          ${choices.map((user) => html`<option .selected=${live(isChosen(user))}>${labelOf(user)}</option>`)}
        </select>
      </label>
      ${overruledNote(context, 'user')}
    </div>`
}
