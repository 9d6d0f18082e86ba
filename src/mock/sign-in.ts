/** Who counts as signed in apart from a request's own token, and how the app's own sign-in and sign-out change that. */
import { protocolOf } from '../catalogue/protocols.ts'
import type { AgreementModel } from '../contract/model.ts'
import { isLive, readSetCookie } from '../http/cookies.ts'
import type { Reply } from '../http/exchange.ts'
import { isText } from '../values/json.ts'
import { holdsToken, tokenOf } from './token.ts'
import type { Call, SignedIn } from './types.ts'

/** The places in which an app looks for its token, each with the token. Null takes it away. */
export interface Credentials {
  cookies: Record<string, string | null>
  /** By the key of `localStorage`. */
  storage: Record<string, string | null>
}

export interface SignInState {
  /** Every request counts as this user's, whatever token it has. With null, as nobody's. */
  user?: SignedIn | null
  /** The app has signed out, so a lenient `auth` no longer takes a request without a token for the first user's. */
  signedOut?: boolean
}

/** For all the stores of users, so that the token of one who was signed in before goes. */
export function credentialsOf(agreements: AgreementModel[], user?: SignedIn | null): Credentials {
  const credentials: Credentials = { cookies: {}, storage: {} }
  for (const { auth } of agreements) {
    const token = user && user.store === auth?.store ? tokenOf(user.id) : null
    if (auth?.cookie) credentials.cookies[auth.cookie] ??= token
    if (auth?.storage) credentials.storage[auth.storage] ??= token
  }
  return credentials
}

const SIGN_OUT_PATH = /(^|\W)(log|sign)[-_]?(out|off)\/?$/i

export function signsOut({ auth }: AgreementModel, { request }: Call, headers: Reply['headers']): boolean {
  const clearsCookie = ([name, text]: [string, string]): boolean => {
    const cookie = name === 'set-cookie' ? readSetCookie(text, new URL(request.url)) : undefined
    return !!cookie && cookie.name === auth?.cookie && (!cookie.value || !isLive(cookie))
  }
  return auth?.signsOut ?? (SIGN_OUT_PATH.test(request.path) || headers.some(clearsCookie))
}

/** The state after an answer. It is the same object unless the answer has signed the app in or out. */
export function afterAnswer(state: SignInState, agreement: AgreementModel, call: Call, reply: Reply): SignInState {
  if (reply.status >= 400 || (!(agreement.auth ?? agreement.records?.auth) && state.user === undefined)) return state
  const signing = protocolOf(agreement)?.signing(agreement, call.request)
  if (signing === 'out' || signsOut(agreement, call, reply.headers))
    return state.signedOut && state.user === undefined ? state : { signedOut: true }
  if (state.user === undefined || (call.user !== undefined && signing !== 'in')) return state
  const givesToken = [reply.body, ...reply.headers.flat()].some((text) => isText(text) && holdsToken(text))
  return givesToken ? { signedOut: state.signedOut } : state
}
