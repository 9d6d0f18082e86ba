/** The `auth` of each operation, from its `security` and from what its action needs to know of the user. */
import { STAND_IN_COOKIE } from '../../../../contract/model.ts'
import { type Fields, stringify } from '../../../../values/json.ts'
import { filled } from '../../../foreign.ts'
import type { Converted } from '../../agreement.ts'
import { type Credential, schemeOf } from '../../parameters.ts'
import type { Role } from '../model/accounts.ts'
import type { World } from '../model/world.ts'
import { bodyInputs, type Route } from '../reading/route.ts'

const SESSION = /sess|token|auth|jwt|sid$/i

function placeOf(credential: Credential): Fields {
  const { name, in: place } = credential
  return place === 'header' ? { header: name.toLowerCase(), scheme: schemeOf(credential) } : { [place]: name }
}

const nameOf = (place: Fields): string => String(Object.entries(place)[0])

/** The name of the cookie that a sign-in sets, if the API has one. */
function sessionCookie(operations: Converted[], signIns: Route[]): string | undefined {
  const schemes = operations.flatMap(({ security }) => security.flat())
  const parameters = operations.flatMap(({ agreement }) => agreement.request.parameters ?? [])
  const [example] = signIns.flatMap(({ converted }) => converted.main.cookie ?? [])
  const asked = parameters.filter(
    (one) => one.in === 'cookie' && SESSION.test(one.name) && !/csrf|xsrf/i.test(one.name),
  )
  const named =
    schemes.find((one) => one.in === 'cookie')?.name ?? /^([\w.-]+)=/.exec(example ?? '')?.[1] ?? asked[0]?.name
  // A sign-in that gives no token can only have a cookie, which descriptions seldom mention.
  const givesToken = signIns.some(({ converted }) => stringify(converted.agreement.response).includes('{:token}'))
  return named ?? (example !== undefined ? 'session' : givesToken ? undefined : STAND_IN_COOKIE)
}

/** Writes the `auth` of one API's operations. */
export class AuthWriter {
  readonly #world: World
  readonly #operations: Converted[]
  readonly #roles: Map<Converted, { role: Role; route: Route }>
  readonly #hasSignIn: boolean
  readonly #cookie?: string
  /** The credentials of the first operation that asks for some, which serve for one that does not say. */
  readonly #usual: Credential[]

  constructor(operations: Converted[], world: World) {
    const roles = [...(world.accounts?.roles ?? [])]
    const signIns = roles.flatMap(([route, role]) => (role === 'signIn' ? route : []))
    this.#world = world
    this.#operations = operations
    this.#roles = new Map(roles.map(([route, role]) => [route.converted, { role, route }]))
    this.#hasSignIn = signIns.length > 0
    this.#cookie = signIns.length ? sessionCookie(operations, signIns) : undefined
    this.#usual = operations.find(({ security }) => security.flat().length)?.security.flat() ?? []
  }

  #placesOf(converted: Converted, credentials: Credential[]): Fields[] {
    const { role, route } = this.#roles.get(converted) ?? {}
    const refresh = role === 'refresh' && route && bodyInputs(route).find(({ words }) => /refresh|token/.test(words))
    const places = [
      ...credentials.toSorted((a, b) => Number(a.isBasic) - Number(b.isBasic)).map(placeOf),
      ...(this.#cookie ? [{ cookie: this.#cookie }] : []),
      ...(credentials.length || this.#cookie ? [] : [{ header: 'authorization' }]),
      ...(refresh ? [{ field: refresh.property.name }] : []),
    ]
    return places.filter((place, at) => places.findIndex((one) => nameOf(one) === nameOf(place)) === at)
  }

  #authOf(converted: Converted, optional: boolean): Fields {
    const { api, kinds, accounts } = this.#world
    const own = converted.security.flat()
    const credentials = own.length ? own : this.#usual
    const places = this.#placesOf(converted, credentials)
    const [header, cookie] = ['header', 'cookie'].map((key) => places.find((place) => key in place))
    const others = places
      .filter((place) => place !== header && place !== cookie)
      .map(({ scheme: _, ...place }) => place)
    const name = credentials.some(({ isBasic }) => isBasic) && accounts?.identities[0]
    if (!optional) converted.failsWith('unauthorized')
    return {
      store: kinds.users?.name,
      ...header,
      ...cookie,
      places: filled(others),
      basic: name ? { name, password: accounts?.password } : undefined,
      optional: optional || undefined,
      lenient: !api.options.enforce || undefined,
      anyToken: !this.#hasSignIn || undefined,
      signsOut: this.#roles.get(converted)?.role === 'signOut' || undefined,
      ...api.options.auth,
    }
  }

  /** A parameter for the session's cookie is a credential, and no value to check. Tells whether it was required. */
  #takeCookie({ agreement }: Converted): boolean {
    const parameter = agreement.request.parameters?.find((one) => one.in === 'cookie' && one.name === this.#cookie)
    const isRequired = !!parameter?.required
    if (parameter) Object.assign(parameter, { required: undefined, schema: undefined })
    return isRequired
  }

  #setCookie({ agreement: { response }, main }: Converted, role: Role | undefined): void {
    // An API may offer a cookie beside its tokens, and a sign-in that answers with a token then sets none.
    const isOnlyWay = (role === 'signIn' || role === 'refresh') && !stringify(response).includes('{:token}')
    const starts = !!role && role !== 'signOut' && (main.cookie !== undefined || isOnlyWay)
    const text = starts ? '{:token}; Path=/; HttpOnly' : role === 'signOut' && '; Path=/; Max-Age=0'
    if (this.#cookie && text) response.headers = { ...response.headers, 'set-cookie': `${this.#cookie}=${text}` }
  }

  /** Call it once the actions are written, since an action that uses the user needs an `auth` too. */
  writeAll(): void {
    const { kinds, toggles, api } = this.#world
    // Unless something can sign a user in or out, a lenient `auth` would let every request pass.
    const knowsUsers = [...this.#roles.values()].some(({ role }) => role !== 'me') || !!api.options.enforce
    for (const converted of kinds.users && api.options.auth !== false ? this.#operations : []) {
      const { role } = this.#roles.get(converted) ?? {}
      const { action } = converted.agreement
      const isSecured = this.#takeCookie(converted) || converted.isSecured
      const needsUser = !!action && stringify(action).includes('{:user.')
      this.#setCookie(converted, role)
      const takesPassword = role === 'signIn' || role === 'signUp'
      const isRequired = needsUser || (isSecured && knowsUsers && !takesPassword)
      const isOptional = !takesPassword && (!!role || (!!action && toggles.length > 0))
      converted.usualAuth = () => this.#authOf(converted, false)
      if (isRequired || isOptional) converted.agreement.auth = this.#authOf(converted, !isRequired)
    }
  }
}
