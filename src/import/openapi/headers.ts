/** The headers of a documented response. */
import { FRAMING } from '../../http/exchange.ts'
import { asText, type Fields, own, put } from '../../values/json.ts'
import { asTemplate } from '../../values/template/inert.ts'
import { fieldsOf } from '../foreign.ts'
import { variableName } from '../names.ts'
import { type Api, examplesIn } from './api.ts'
import { exampleOf, schemaOf } from './parameters.ts'

const DATE = 'Wed, 01 Jan 2025 09:00:00 GMT'
const REQUEST_ID = '0b9f3c1e-5d42-4a7b-9c86-2e1f7a4d8b30'

/** Values for the headers whose syntax HTTP or custom defines, where the description says only "a string". */
const USUAL: Fields = {
  location: '/',
  'content-location': '/',
  etag: '"1"',
  date: DATE,
  expires: DATE,
  'last-modified': DATE,
  'retry-after': '60',
  'cache-control': 'no-cache',
  'content-disposition': 'attachment',
  'content-language': 'en',
  'accept-ranges': 'bytes',
  'www-authenticate': 'Bearer',
  allow: 'GET',
  vary: 'Accept',
  'request-id': REQUEST_ID,
  'x-request-id': REQUEST_ID,
  'x-correlation-id': REQUEST_ID,
}

const TELLING = ['enum', 'const', 'default', 'format', 'pattern']

/** Undefined when nothing tells what the header holds, and the API may leave it out. */
function headerValue(name: string, header: Fields, api: Api): unknown {
  const schema = api.references.follow(schemaOf(header, api))
  const isAnyText = [undefined, 'string'].includes(schema.type as string) && !TELLING.some((key) => key in schema)
  if (!isAnyText || examplesIn(header, api).length) return exampleOf(header, name, api)
  const isCount = /(count|total|limit|remaining|reset|page|pages|size)$/.test(name)
  return own(USUAL, name) ?? (isCount || header.required === true ? '1' : undefined)
}

export function headersOf(response: Fields, values: Fields, api: Api): Fields {
  const headers: Fields = {}
  for (const [written, reference] of Object.entries(fieldsOf(response.headers))) {
    const name = written.toLowerCase()
    // The mock answers for CORS by itself, to whichever origin asks.
    if (name === 'content-type' || FRAMING.includes(name) || name.startsWith('access-control-')) continue
    // An example of it would lead a client from page to page without end.
    if (name === 'link' && api.options.backend) continue
    // Only a sign-in has a cookie to set, and inference writes that one.
    if (name === 'set-cookie') continue
    const header = api.references.follow(reference)
    const value = headerValue(name, header, api)
    if (value === undefined) continue
    const like = {
      $is: 'like',
      of: asTemplate(typeof value === 'object' ? asText(value) : value, values, variableName(name)),
    }
    put(headers, name, header.required === true ? like : { $is: 'optional', of: like })
  }
  return headers
}

/** The example of a response's `Set-Cookie`. It is empty for a header with no example, and undefined with no header. */
export function cookieOf(response: Fields, api: Api): string | undefined {
  const header = Object.entries(fieldsOf(response.headers)).find(([name]) => /^set-cookie$/i.test(name))?.[1]
  return header ? String(examplesIn(api.references.follow(header), api)[0]?.value ?? '') : undefined
}

/** The name of the header in which a response gives a token, if it documents one. */
export function tokenHeaderOf(response: Fields): string | undefined {
  const names = Object.keys(fieldsOf(response.headers)).map((name) => name.toLowerCase())
  return names.find((name) => /^(authorization|(x-)?(access|auth)-token)$/.test(name))
}
