/** Finds the credentials that a request has in the places which its `auth` names. */
import type { AuthModel } from '../contract/model.ts'
import type { TokenPlace } from '../contract/record-types.ts'
import { isText, own } from '../values/json.ts'
import type { MockRequest } from '../values/template/scope.ts'

export const placesOf = ({ header, cookie, places = [] }: AuthModel): TokenPlace[] => [
  ...(header ? [{ header }] : []),
  ...(cookie ? [{ cookie }] : []),
  ...places,
]

function sentIn({ header, cookie, query, field = '' }: TokenPlace, request: MockRequest): unknown {
  if (header) return own(request.headers, header.toLowerCase())
  return cookie ? own(request.cookies, cookie) : query ? own(request.query, query) : own(request.body, field)
}

/** Each without the word before it, such as `Bearer`. */
export function tokensIn(auth: AuthModel, request: MockRequest): string[] {
  const texts = placesOf(auth).map((place) => sentIn(place, request))
  return texts.filter(isText).flatMap((text) => text.trim().replace(/^(\S+\s+|(bearer|basic)$)/i, '') || [])
}

/** The name and the password of HTTP's Basic scheme. */
export function basicIn({ headers }: MockRequest): [name: string, password: string] | undefined {
  const [, encoded = ''] =
    /^basic\s+((?:[a-z\d+/]{4})*(?:[a-z\d+/]{2}==|[a-z\d+/]{3}=)?)$/i.exec(headers.authorization ?? '') ?? []
  const text = new TextDecoder().decode(Uint8Array.from(atob(encoded), (byte) => byte.charCodeAt(0)))
  const [name = '', password] = text.split(/:(.*)/s)
  return password === undefined ? undefined : [name, password]
}
