/** Holds the answer to one request against its agreement. */
import type { AnyOverlay } from '../../catalogue/overlay.ts'
import { usesStore } from '../../contract/model.ts'
import { type Difference, differs } from '../../values/difference.ts'
import { isFields, own } from '../../values/json.ts'
import { library } from '../../values/lazy.ts'
import { valueAt } from '../api/places.ts'
import { succeeded } from '../backend/client.ts'
import type { Exchange } from '../backend/exchange.ts'
import { driftInComplaint } from '../backend/negotiate.ts'
import type { Comparison } from '../compare.ts'
import { compareVariants, variantsOf } from '../expect.ts'
import type { Finding, Run } from './checklist.ts'
import { excuseFor } from './excuse.ts'
import { compareError, documented } from './failures.ts'

/** Stands where a wrong body has a field of another type. A backend that takes it may show it again. */
export const WRONG_VALUE = { entente: 'wrong' }

/** Real records are the backend's own, so a literal is then only an example. */
export function comparisonFor(
  { backend }: Run,
  { operation, request, address }: Pick<Exchange, 'operation' | 'request'> & Partial<Exchange>,
): Comparison {
  const isExample = backend.client.options.shape || usesStore(operation.agreement) || address?.rows.length
  return { request: request.request, bound: request.bound, mode: isExample ? 'shape' : 'exact' }
}

/** What the app cannot do without, even where the schema calls it optional: the list, each record's key, and the token. */
function absentEssentials({ operation, actual }: Exchange): Difference[] {
  const { layout, model, effect, isPlain } = operation
  if (isPlain || typeof actual.body !== 'object' || operation.agreement.request.graphql) return []
  const token = effect === 'sign-in' || effect === 'create' ? layout.token(actual) : undefined
  if (token && !token.value) return differs(token.path, 'a token', undefined)
  const { subject } = layout
  const records = layout.recordsIn(actual)
  if (operation.lists && subject?.length && !records) {
    // Go and others leave an empty list out, and then nothing else holds the records.
    const hasRecords = Number(layout.paging('total', actual)?.value) > 0
    return hasRecords || /\[\s*[{\]]/.test(actual.text ?? '')
      ? differs(['body', ...subject], 'a list', valueAt(actual.body, subject))
      : []
  }
  const showsRecord = operation.lists || operation.readsOne || effect === 'create'
  if (!model || !showsRecord || !layout.record?.has(model.key)) return []
  const holders = layout.isList ? (records ?? []) : [valueAt(actual.body, subject ?? [])]
  const at = holders.findIndex((record) => !isFields(record) || own(record, model.key) == null)
  return at < 0 ? [] : differs(layout.pathOf(model.key, at) ?? ['body'], 'a value', own(holders[at], model.key))
}

export const IGNORED = 'A resource offers this, and the backend does not.'

function counts({ backend, warnings }: Run, { operation }: Exchange, { field, actual }: Difference): boolean {
  // Nobody has declared the total of a resource's list. It comes with the resource, and the app need not use it.
  const isOffered =
    operation.agreement.generated && operation.lists && field.startsWith('headers.') && actual === 'nothing'
  if (isOffered) warnings.add(operation, field, IGNORED)
  const isComputed = actual[0] === '"' && backend.api.computedTexts.has(field.split('.').at(-1) as string)
  return !isOffered && !isComputed && !actual.includes(JSON.stringify(WRONG_VALUE))
}

/** For an answer whose status is not the agreement's. */
export async function judgeRefusal({ backend }: Run, exchange: Exchange, differences: Difference[]): Promise<Finding> {
  const { operation, actual } = exchange
  const drift = operation.isPlain ? [] : driftInComplaint(backend, exchange)
  if (drift.length) return { exchange, differences: drift }
  const skipped = await excuseFor(backend, exchange)
  if (!skipped) return { exchange, differences }
  const overlay = documented(operation.agreement, actual.status)
  return { exchange, skipped, differences: overlay && compareError(exchange, overlay) }
}

/** For an agreement whose answer is data. */
export async function judge(run: Run, exchange: Exchange, scenario?: AnyOverlay): Promise<Finding> {
  const { operation, actual } = exchange
  const { agreement } = operation
  const other = scenario || actual.status >= 400 ? undefined : documented(agreement, actual.status)
  const variants = other ? [[other]] : variantsOf(agreement, scenario)
  const found = compareVariants(agreement, variants, actual, comparisonFor(run, exchange))
  if (found[0]?.field === 'status' && !scenario && actual.status >= 400) return judgeRefusal(run, exchange, found)
  const isUsual = !scenario && !other && succeeded(actual) && found[0]?.field !== 'status'
  if (isUsual) run.warnings.note(operation, actual.body)
  const absent = isUsual
    ? absentEssentials(exchange).filter(({ field }) => !found.some((one) => field.startsWith(one.field)))
    : []
  const { schema } = agreement.response
  const problem = schema === undefined ? undefined : library('schema').problem(schema)
  const differences = [...found, ...absent].filter((one) => counts(run, exchange, one))
  return { exchange, differences, note: problem && `Its schema is invalid, and was not checked: ${problem}` }
}
