/** Reads out of a real answer what the agreement's placeholders stand for: a record, and a token. */
import { type AgreementModel, usesStore } from '../../contract/model.ts'
import { headerOf } from '../../http/exchange.ts'
import { type Fields, isFields, isText, own } from '../../values/json.ts'
import { captures, parseText } from '../../values/template/placeholder.ts'
import { placeholdersIn } from '../../values/template/search.ts'
import type { Observed } from '../compare.ts'

const templateOf = ({ response }: AgreementModel): unknown => response.body ?? response.known

/** The record of a read or a write, or the first of a list. */
export function recordIn(agreement: AgreementModel, actual: Observed): Fields | undefined {
  let record: Fields = {}
  for (const { names, path, operation } of placeholdersIn(templateOf(agreement))) {
    const [root, field, deeper] = (names[0] as string).split('.')
    const value = path.reduce(own, actual.body)
    const whole = root === 'records' ? own(value, 0) : root === 'record' && value
    if (!field && isFields(whole)) record = { ...whole, ...record }
    if (root === 'record' && field && !deeper && !operation && value !== undefined)
      record = { ...record, [field]: value }
  }
  const located = agreement.action?.at(-1)?.verb === 'create' && headerOf(actual, 'location')?.split('/').at(-1)
  if (located && record.id === undefined) record.id = decodeURIComponent(located)
  return Object.keys(record).length ? record : undefined
}

export function givesToken(agreement: AgreementModel): boolean {
  const uses = (): boolean =>
    placeholdersIn([agreement.response.headers, templateOf(agreement)]).some(({ names }) => names[0] === 'token')
  return usesStore(agreement) && agreement.auth?.need !== 'required' && uses()
}

/** From the body, or from a header that is no cookie. */
export function tokenIn(agreement: AgreementModel, actual: Observed): string | undefined {
  const written = { body: templateOf(agreement), headers: { ...agreement.response.headers, 'set-cookie': null } }
  const real = { body: actual.body, headers: Object.fromEntries(actual.headers) }
  for (const { names, path } of placeholdersIn(written)) {
    const text = path.reduce(own, real as unknown)
    if (names[0] !== 'token' || !isText(text)) continue
    const found = captures(parseText(String(path.reduce(own, written as unknown))), text)
    const token = found?.find(([placeholder]) => placeholder.names[0] === 'token')?.[1]
    if (token) return token
  }
  return undefined
}

/** As a client would send them back. */
export function cookiesIn({ headers }: Observed): string {
  return headers
    .flatMap(([name, value]) => (name === 'set-cookie' ? (value.split(';', 1)[0] as string) : []))
    .join('; ')
}
