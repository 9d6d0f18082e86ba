/** The security schemes of the OpenAPI document: from `auth`, or from an Authorization header that a request asks for. */
import { type AuthModel, authSchemeOf } from '../../contract/model.ts'
import { type Fields, own } from '../../values/json.ts'
import type { Operation } from '../api/reference.ts'

type Scheme = [name: string, definition: Fields]

const http = (scheme: string): Scheme => [scheme, { type: 'http', scheme }]
const AUTHORIZATION: Scheme = ['authorization', { type: 'apiKey', in: 'header', name: 'Authorization' }]

function ofAuth(auth: AuthModel): Scheme[] {
  const { header, cookie } = auth
  const apiKey = (place: string, name: string): Scheme => [
    `${name.replace(/[^\w.-]/g, '_')}-${place}`,
    { type: 'apiKey', in: place, name },
  ]
  const inHeader =
    header === 'authorization'
      ? /^(bearer|basic)$/i.test(authSchemeOf(auth))
        ? http(authSchemeOf(auth).toLowerCase())
        : AUTHORIZATION
      : header && apiKey('header', header)
  const others = (auth.places ?? []).flatMap(Object.entries).filter(([place]) => place !== 'field')
  return [
    ...(inHeader ? [inHeader] : []),
    ...(cookie ? [apiKey('cookie', cookie)] : []),
    ...others.map(([place, name]) => apiKey(place, name)),
  ]
}

/** The security schemes that a request may use. Undefined among them means none. */
export function schemesOf({ agreement: { auth }, parameters, examples }: Operation): (Scheme | undefined)[] {
  if (auth && auth.need !== 'none') return [...ofAuth(auth), ...(auth.need === 'optional' ? [undefined] : [])]
  const header = parameters.find((parameter) => parameter.in === 'header' && parameter.name === 'authorization')
  if (!header) return [undefined]
  const [word] = /^(bearer|basic)\b/i.exec(String(own(examples.request?.headers, header.name))) ?? []
  return [word ? http(word.toLowerCase()) : AUTHORIZATION, ...(header.required ? [] : [undefined])]
}
