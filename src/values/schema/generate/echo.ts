/** What an answer repeats of its request: the ids in the path, the filters and the fields that were sent. */
import { wordsOf } from '../../believable/field.ts'
import { isFields } from '../../json.ts'
import { pagingRole } from '../paging-names.ts'
import type { Hints, Place } from './place.ts'

type Echo = Map<string, unknown>

export function withFields(echo: Echo | undefined, fields: unknown): Echo {
  const added = Object.entries(isFields(fields) ? fields : {}).map(([name, value]) => [wordsOf(name), value] as const)
  return new Map([...(echo ?? []), ...added])
}

/** By the words of the fields that get them. */
export function echoOf({ request, failure }: Hints): Echo | undefined {
  if (failure) {
    const { status, message } = failure
    const said = { message, msg: message, detail: message, errorMessage: message, errorDescription: message }
    return withFields(undefined, {
      status,
      statusCode: status,
      httpStatus: status,
      success: false,
      ok: false,
      path: request?.path,
      instance: request?.path,
      ...said,
    })
  }
  if (!request) return undefined
  const filters = Object.entries(request.query).filter(([name]) => !pagingRole(name))
  const echo = withFields(withFields(withFields(undefined, Object.fromEntries(filters)), request.body), request.params)
  // In `/pets/:petId` the last step is the id of what is answered.
  const [name = '', last] = Object.entries(request.params).at(-1) ?? []
  const endsPath = [last, encodeURIComponent(String(last))].includes(request.path.split('/').findLast(Boolean))
  if (endsPath && /(id|key|gid|uuid)$|^[a-z]+$/i.test(name)) echo.set(ID_IN_PATH, [wordsOf(name), last])
  return echo
}

/** The key of the parameter that names the subject. It is no field's words. */
const ID_IN_PATH = '(id)'

/** The echo for the record that the path names: its `id` is the parameter, unless it has a field of that name. */
export function forSubject(echo: Echo | undefined, fieldNames: string[]): Echo | undefined {
  const [words, value] = (echo?.get(ID_IN_PATH) ?? []) as [string?, unknown?]
  if (!echo || words === undefined || fieldNames.some((name) => wordsOf(name) === words)) return echo
  const named = fieldNames.find((name) => words.endsWith(` ${wordsOf(name)}`))
  return new Map(echo).set(wordsOf(named ?? 'id'), value)
}

/** What a failure's fields say where the schema has no example for them. */
export function failureField({ name, owner, record = {} }: Place, { failure }: Hints, isText: boolean): unknown {
  if (!failure) return undefined
  const words = wordsOf(name)
  if (/^(error )?code$/.test(words)) return isText ? failure.title.toLowerCase().replace(/\W+/g, '_') : failure.status
  // RFC 9457's type of a problem that the status alone describes.
  if (words === 'type' && /problem/i.test(owner)) return 'about:blank'
  if (words === 'error' && ('timestamp' in record || 'statusCode' in record)) return failure.title
  const isMessage = /^(title|errors?|(error )?(message|description)s?|msg|details?|reason|body)$/.test(words)
  return isMessage ? (words === 'title' ? failure.title : (failure.message ?? failure.title)) : undefined
}
