/** An API's operations as a client sees them, and which old one became which new one. */
import { exampleScope } from '../catalogue/dry-run.ts'
import { isUsualBody } from '../contract/failures.ts'
import { type AgreementModel, type OverlayModel, STAND_IN_COOKIE } from '../contract/model.ts'
import { mediaType } from '../http/media-type.ts'
import type { Api, BodyShape, Endpoint } from '../surface/describe.ts'
import { requestOf, slotOf } from '../surface/used.ts'
import { append } from '../values/groups.ts'
import { canonical, type Fields, isText } from '../values/json.ts'
import type { Schema } from '../values/schema/structure.ts'
import { render } from '../values/template/compile.ts'
import { placeholdersIn } from '../values/template/search.ts'

export interface Operation extends Endpoint {
  api: Api
  method: string
  /** The same for both versions of an operation, whatever its parameters are named. */
  route: string
}

export interface Answer {
  /** By media type. */
  bodies: Map<string, BodyShape>
  headers: string[]
}

const JSON_TYPE = 'application/json'

export function operationsOf(api: Api): Operation[] {
  return api.endpoints.flatMap((endpoint) => {
    const { agreement } = endpoint
    const { methods, graphql } = agreement.request
    // A GraphQL endpoint's last agreement stands for its whole schema.
    if (agreement.handler || (graphql && agreement.generated)) return []
    const offered = methods.filter((method) => method !== 'HEAD' || !methods.includes('GET'))
    return offered.map((method) => ({ ...endpoint, api, method, route: slotOf(requestOf(agreement, method)) }))
  })
}

function typeIn(agreement: AgreementModel, headers: Fields = {}): string | undefined {
  const scope = exampleScope(agreement)
  const type = render(headers['content-type'], {
    ...scope,
    values: { ...agreement.request.values, ...scope.values },
    testing: true,
  })
  return isText(type) ? mediaType(type) : undefined
}

/** By media type. */
export function requestBodiesOf({ agreement, body, variables, api }: Operation): Map<string, Schema> {
  const { headers, schemas = {} } = agreement.request
  const type = typeIn(agreement, headers)
  const others = Object.entries(schemas).map(([other, schema]): [string, Schema] => [
    other,
    api.library.adopt(schema, 'body'),
  ])
  return new Map(body === undefined && !type ? [] : [[type ?? JSON_TYPE, variables ?? body ?? {}], ...others])
}

const isPromised = (header: unknown): boolean => header !== null && !String(header).startsWith(`${STAND_IN_COOKIE}=`)

/** By status, or by the name that a description has for several, such as `default`. The first is the usual answer. */
export function answersOf({ agreement, api }: Operation): Map<string, Answer> {
  const { response, scenarios, imported } = agreement
  const answers = new Map<string, Answer>()
  const add = (key: string, overlay: OverlayModel): void => {
    const answer = answers.get(key) ?? { bodies: new Map(), headers: [] }
    const headers = overlay.status ? overlay.headers : { ...response.headers, ...overlay.headers }
    const file = overlay.file ?? (overlay.body === undefined && !overlay.schema ? response.file : undefined)
    const written = typeIn(agreement, overlay.file ? overlay.headers : { ...response.headers, ...headers })
    const type = written ?? (file ? mediaType(file.type) : JSON_TYPE)
    // Our own error body says nothing of the API's.
    const body =
      isUsualBody(overlay.body) || (overlay.body === '' && !overlay.schema)
        ? undefined
        : api.responseShape(agreement, overlay)
    // Where a description gives no answer, the mock sends the record. That is our guess, and no promise of the API's.
    const isGuess = imported && !!agreement.action && placeholdersIn(response.body).length > 0
    const isEmpty = (response.body === '' || isGuess) && response.schema === undefined && !overlay.status
    if (body !== undefined && !isEmpty && !answer.bodies.has(type)) answer.bodies.set(type, body)
    if (!answers.has(key))
      answer.headers = Object.keys(headers ?? {}).filter(
        (name) => name !== 'content-type' && isPromised(headers?.[name]),
      )
    answers.set(key, answer)
  }
  const usual = String(typeof response.status === 'number' ? response.status : 200)
  add(usual, {})
  for (const [name, overlay] of scenarios) {
    if (name.includes('/') && !overlay.status) add(usual, overlay)
    else if (imported ? /^(\d\d\d|\dxx|default)$/i.test(name) : overlay.status && !overlay.unchecked)
      add(imported ? name.toUpperCase() : String(overlay.status), overlay)
  }
  return answers
}

const patternOf = ({ agreement: { request } }: Operation): string =>
  canonical([request.query, request.body, request.graphql?.variables])

/** Each old operation with the new one that takes its requests, and the new ones that take none. */
export function pairOperations(
  before: Operation[],
  after: Operation[],
): { pairs: [Operation, Operation?][]; added: Operation[] } {
  const byRoute = new Map<string, Operation[]>()
  for (const operation of after) append(byRoute, operation.route, operation)
  const oldRoutes = new Set(before.map(({ route }) => route))
  const counterpartOf = (old: Operation): Operation | undefined => {
    const { id, request } = old.agreement
    const alike = byRoute.get(old.route) ?? []
    const same =
      alike.length > 1
        ? (alike.find((one) => patternOf(one) === patternOf(old)) ?? alike.find((one) => one.agreement.id === id))
        : undefined
    // A contract may have one record's path, such as /orders/7, where a description has a parameter.
    const isWider = (one: Operation): boolean =>
      one.method === old.method &&
      !request.graphql &&
      !oldRoutes.has(one.route) &&
      one.agreement.request.path.test.test(request.path.text)
    return same ?? alike.at(-1) ?? (old.agreement.imported && request.parameters ? undefined : after.find(isWider))
  }
  const pairs = before.map((old): [Operation, Operation?] => [old, counterpartOf(old)])
  const taken = new Set(pairs.map(([, now]) => now))
  return { pairs, added: after.filter((operation) => !taken.has(operation)) }
}
