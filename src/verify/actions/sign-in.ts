/** Signs the run in, through the agreements that give a token. */

import { type AgreementModel, type AuthModel, credentialOf } from '../../contract/model.ts'
import type { Model } from '../../records/model/model.ts'
import { asText, type Fields, own } from '../../values/json.ts'
import type { Observed } from '../compare.ts'
import type { VerifyResult } from '../types.ts'
import { cookiesIn, givesToken, tokenIn } from './answered.ts'
import type { Attempt, Backend } from './backend.ts'

/** More could lock an account. */
const MOST_TRIES = 3

function credentialsIn(giver: AgreementModel, actual: Observed, auths: AuthModel[]): Record<string, string> {
  const [token, cookies] = [tokenIn(giver, actual), cookiesIn(actual)]
  const headers: Record<string, string> = cookies ? { cookie: cookies } : {}
  for (const auth of token ? auths : []) {
    const [name, value] = credentialOf(auth, token as string)
    if (auth.header || !cookies) headers[name] = value
  }
  return headers
}

/** The contract's own users, first those that the most agreements let in. */
function writtenUsers({ definition: { records = [] } }: Model, auths: AuthModel[]): Fields[] {
  const lets = (user: Fields, { allow = {} }: AuthModel): boolean =>
    Object.entries(allow).every(([key, value]) =>
      [value]
        .flat()
        .map(asText)
        .includes(asText(own(user, key))),
    )
  const reach = (user: Fields): number => auths.filter((auth) => lets(user, auth)).length
  return records.toSorted((a, b) => reach(b) - reach(a))
}

/** Gives the results of those among the givers that were chosen, and of a sign-in that was needed and refused. */
async function signInTo(backend: Backend, name: string, chosen: Set<AgreementModel>): Promise<VerifyResult[]> {
  const { checker, index } = backend
  const store = index.get(name) as Model
  const auths = checker.session.catalogue.all.flatMap(({ auth }) =>
    auth?.store === name && auth.need !== 'none' ? auth : [],
  )
  const givers = backend.agreementsOn(store).filter(givesToken)
  const signIns = givers.filter(({ action }) => action?.at(-1)?.verb === 'read')
  const signUps = givers.filter(({ action }) => action?.at(-1)?.verb === 'create')
  const isNeeded = [...chosen].some(
    ({ auth }) => auth?.store === name && auth.need !== 'none' && !checker.hasCredentials(auth),
  )
  const results: VerifyResult[] = []
  const take = (giver: AgreementModel, { success }: Attempt): boolean => {
    const headers = success ? credentialsIn(giver, success.actual, auths) : {}
    if (Object.keys(headers).length) checker.signIn(name, headers)
    return !!success
  }

  // Null stands for the example that the sign-in's own request has.
  let user: Fields | null | undefined
  const [first] = isNeeded || signIns.some((one) => chosen.has(one)) ? signIns : []
  const candidates = [null, ...writtenUsers(store, auths).slice(0, MOST_TRIES)]
  for (const record of first ? candidates : [])
    if (user === undefined && first && take(first, await backend.attempt(first, { record, quiet: true }))) user = record

  const mayWrite = checker.options.methods?.some((method) => /^post$/i.test(method)) || !checker.options.methods?.length
  for (const signUp of signUps) {
    if (!chosen.has(signUp) && (user !== undefined || !isNeeded || !mayWrite)) continue
    const attempt = await backend.attempt(signUp, { quiet: !chosen.has(signUp) })
    results.push(...attempt.results)
    if (!attempt.success) continue
    backend.keep(store, attempt.success.record)
    backend.ownUsers.set(name, credentialsIn(signUp, attempt.success.actual, auths))
    if (user === undefined && take(signUp, attempt)) user = attempt.success.record
  }
  // A refused sign-in is told even when it was not chosen. Otherwise all that needs it would be skipped, and the run green.
  const refused = isNeeded && user === undefined && first
  for (const signIn of signIns.filter((one) => chosen.has(one) || one === refused)) {
    const record = user === undefined ? candidates[1] : user
    const attempt = await backend.attempt(signIn, { record, unchosen: !chosen.has(signIn) })
    take(signIn, attempt)
    results.push(...attempt.results)
  }
  for (const giver of [...signIns, ...signUps]) chosen.delete(giver)
  return results
}

/** Takes the agreements that it has verified out of `chosen`. */
export async function signIn(backend: Backend, chosen: Set<AgreementModel>): Promise<VerifyResult[]> {
  const results: VerifyResult[] = []
  for (const name of backend.checker.session.catalogue.userStores)
    results.push(...(await signInTo(backend, name, chosen)))
  return results
}

/** Whether it may end the session, and so must wait until all else is done. */
export function endsSession({ auth, action, request, response }: AgreementModel): boolean {
  if (!auth || action) return false
  return (
    !!response.headers?.['set-cookie'] ||
    /(log|sign)[-_]?(out|off)/i.test(request.path.text) ||
    request.methods.includes('DELETE')
  )
}
