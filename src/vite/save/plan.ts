/** Decides which agreements some recorded calls become, and what each of them matches. */
import type { PlannedAgreement } from '../../../devtools-panel/dev-actions.ts'
import { percentDecoded } from '../../contract/path.ts'
import { escapePath } from '../../contract/path-syntax.ts'
import { namedOperation } from '../../import/har/graphql.ts'
import { append } from '../../values/groups.ts'
import { canonical, type Fields, isFields, own, put, show } from '../../values/json.ts'
import { type Condition, conditionsIn, type Segment, segmentsOf } from './conditions.ts'
import { Credentials } from './credentials.ts'
import type { Exchange, Saving } from './request.ts'
import { responseOf } from './response.ts'

/** One call, taken apart. */
interface Parts {
  exchange: Exchange
  segments: Segment[]
  /** The name and document of a GraphQL operation with a name. */
  operation?: { name: string; document?: string }
  conditions: Condition[]
  redacted: string[]
}

export interface Plan {
  entries: Fields[]
  shown: PlannedAgreement[]
  notes: string[]
}

const SEARCH = /[/:_-](search|query|filter|find|list|lookup|suggest|autocomplete)\/?$/i

function partsOf(exchange: Exchange, credentials: Credentials): Parts {
  const { method, path, query, body } = exchange.request
  const sent = namedOperation(method === 'GET' ? query : body)
  const operation = sent?.name
    ? { name: sent.name, document: sent.document && credentials.text(sent.document) }
    : undefined
  const found = operation
    ? [conditionsIn(sent?.variables, 'variables', credentials)]
    : [conditionsIn(query, 'query', credentials), conditionsIn(body, 'body', credentials)]
  const segments = segmentsOf(path, credentials)
  const inPath = segments.flatMap(({ parameter, isSecret }) => (isSecret ? `params.${parameter}` : []))
  const redacted = [...inPath, ...found.flatMap((one) => one.redacted)]
  return { exchange, segments, operation, conditions: found.flatMap((one) => one.conditions), redacted }
}

const addressOf = ({ exchange: { host, request }, operation }: Parts): string =>
  canonical([request.method, host, request.path, operation?.name])

/** In a visit, a condition is matched only where it tells apart two calls that read the same address. */
function tellsApart({ field, value }: Condition, own: Parts, rivals: Parts[]): boolean {
  const { method, path } = own.exchange.request
  const reads =
    method === 'GET' || (method === 'POST' && SEARCH.test(path)) || /^\s*query\b/.test(own.operation?.document ?? '')
  const valueIn = ({ conditions }: Parts): unknown => conditions.find((other) => other.field === field)?.value
  return reads && rivals.some((other) => canonical(valueIn(other)) !== canonical(value))
}

function nested(conditions: Condition[]): Fields {
  const whole: Fields = {}
  for (const { path, value } of conditions) {
    const holder = path.slice(0, -1).reduce((outer, key) => {
      if (!isFields(own(outer, key))) put(outer, key, {})
      return own(outer, key) as Fields
    }, whole)
    put(holder, path.at(-1) as string, value)
  }
  return whole
}

/** The id that was recorded stays as the parameter's example, by which each id of a visit keeps its own answer. */
function routeOf(segments: Segment[], isLiteral: (segment: Segment) => boolean): { path: string; values?: Fields } {
  const open = segments.filter((segment) => segment.parameter && (segment.isSecret || !isLiteral(segment)))
  const examples = open.flatMap(({ parameter, text, isSecret }) =>
    isSecret ? [] : [[parameter, percentDecoded(text)]],
  )
  const path = segments
    .map((segment) => (open.includes(segment) ? `:${segment.parameter}` : escapePath(segment.text)))
    .join('/')
  return { path, values: examples.length ? Object.fromEntries(examples) : undefined }
}

export function plan({ name, exchanges, isVisit, chosen }: Saving): Plan {
  const credentials = new Credentials(exchanges)
  const byAddress = new Map<string, Parts[]>()
  for (const parts of exchanges.map((one) => partsOf(one, credentials))) append(byAddress, addressOf(parts), parts)
  const planned = new Map<string, { entry: Fields; shown: PlannedAgreement; notes: string[]; detail: number }>()
  let number = 0

  for (const rivals of byAddress.values()) {
    for (const parts of rivals) {
      const { exchange, segments, operation, conditions } = parts
      const { method } = exchange.request
      const key = String(number++)
      const wants = (field: string, byDefault: boolean): boolean => Boolean(own(chosen, `${key} ${field}`) ?? byDefault)
      const matched = conditions.filter((one) =>
        wants(
          one.field,
          isVisit ? tellsApart(one, parts, rivals) && (!one.varies || one.varies === 'free text') : !one.varies,
        ),
      )
      const isLiteral = ({ parameter }: Segment): boolean => wants(`params.${parameter}`, !isVisit)
      const { path, values } = routeOf(segments, isLiteral)
      const pattern = nested(matched)
      const identity = canonical([addressOf(parts), pattern])
      const known = planned.get(identity)
      if (known) {
        known.shown.calls++
        continue
      }
      const { response, redacted, notes } = responseOf(exchange, credentials)
      const { host } = exchange
      const entry = operation
        ? {
            graphql: path,
            host,
            operations: { [operation.name]: { request: { ...pattern, document: operation.document }, response } },
          }
        : {
            id: isVisit ? undefined : name.replace(/\.ya?ml$/, ''),
            request: { method, host, path, values, ...pattern },
            response,
          }
      const ids = segments.filter(({ parameter, isSecret }) => parameter && !isSecret)
      const shown: PlannedAgreement = {
        key,
        title: operation ? `${path} ${operation.name}` : `${method} ${host ?? ''}${path}`,
        status: exchange.response.status,
        calls: 1,
        isSaved: Boolean(own(chosen, key) ?? true),
        conditions: [
          ...ids.map((one) => ({ field: `params.${one.parameter}`, value: one.text, isMatched: isLiteral(one) })),
          ...conditions.map((one) => ({
            field: one.field,
            value: show(one.value),
            varies: one.varies,
            isMatched: matched.includes(one),
          })),
        ],
        redacted: [...parts.redacted, ...redacted],
      }
      planned.set(identity, { entry, shown, notes, detail: matched.length })
    }
  }
  const all = [...planned.values()]
  // The first agreement that matches wins, so those that ask for more come first.
  const saved = all.filter(({ shown }) => shown.isSaved).sort((a, b) => b.detail - a.detail)
  return {
    entries: saved.map(({ entry }) => entry),
    shown: all.map(({ shown }) => shown),
    notes: [...new Set(saved.flatMap(({ notes }) => notes))],
  }
}
