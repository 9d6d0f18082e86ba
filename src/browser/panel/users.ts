/** The users that the panel lists, and the one as whom the app has signed itself in. */

import type { AgreementModel } from '../../contract/model.ts'
import type { Session } from '../../mock/session.ts'
import { signsOut } from '../../mock/sign-in.ts'
import { subjectOf, tokenIn } from '../../mock/token.ts'
import type { SignedIn } from '../../mock/types.ts'
import { isText, listOf, stringify } from '../../values/json.ts'

const LISTED_USERS = 200

export const usersOf = ({ catalogue, stores }: Session): SignedIn[] =>
  catalogue.userStores.flatMap((store) =>
    stores
      .table(store)
      .rows.slice(0, LISTED_USERS)
      .map(({ record }) => ({ store, id: record[stores.model(store).key] as string })),
  )

/** The most personal name first, such as `['Kim Ito', 'kim@shop.test', 'admin']`. */
export function namesOf({ stores }: Session, { store, id }: SignedIn): string[] {
  const user = stores.table(store).get(id) ?? {}
  const joined = [user.firstName ?? user.first_name, user.lastName ?? user.last_name].filter(isText).join(' ')
  const name = [user.name, user.fullName, user.full_name, user.displayName, joined, user.username, user.login].find(
    (one) => one && isText(one),
  )
  const names = [...new Set([name, user.email].filter(isText))]
  return [...(names.length ? names : [`user ${id}`]), ...[user.role].filter(isText)]
}

function userStoreOf(agreement: AgreementModel | undefined, userStores: readonly string[]): string | undefined {
  const names = listOf(agreement?.action).map(({ store }) => agreement?.models?.get(store)?.name)
  return userStores.find((name) => names.includes(name))
}

/** The latest call that tells says who that is, since the app may keep its token anywhere. */
export function appUserOf({ journal, catalogue }: Session): SignedIn | undefined {
  for (const call of journal.calls().toReversed()) {
    const { response, user, failure } = call
    const agreement = call.agreement && call.outcome === 'answered' ? catalogue.find(call.agreement) : undefined
    // A sign-in needs no `auth` of its own to give a token.
    const store = (agreement?.auth ?? agreement?.records?.auth)?.store ?? userStoreOf(agreement, catalogue.userStores)
    if (!agreement || !store || !response) continue
    if (
      failure === 'unauthorized' ||
      (response.status < 400 && signsOut(agreement, call, Object.entries(response.headers)))
    )
      return undefined
    const id = subjectOf(tokenIn(stringify([response.headers, response.body])) ?? '') ?? user
    if (id !== undefined) return { store, id }
  }
  return undefined
}

/** A user who signed up in this browser is in no other. */
export const isFirstUser = ({ stores }: Session, { store, id }: SignedIn): boolean =>
  !stores
    .changesOf(store)
    ?.written.some(({ record, changed }) => !changed && String(record[stores.model(store).key]) === String(id))
