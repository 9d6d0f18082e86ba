/** Compares two versions of one operation. Their schemas go to the graph, and all else is judged here. */
import { STAND_IN_COOKIE } from '../contract/model.ts'
import { isJsonType } from '../http/media-type.ts'
import { placesOf } from '../mock/credentials.ts'
import { isCredential, type Parameter } from '../surface/parameter.ts'
import { type Use, usesQuery } from '../surface/used.ts'
import { canonical } from '../values/json.ts'
import { styleOf } from '../values/schema/parameter.ts'
import type { Node, Side } from './comparison.ts'
import type { Graph } from './graph.ts'
import { type Answer, answersOf, type Operation, requestBodiesOf } from './operations.ts'
import type { Judged } from './types.ts'

/** Where an operation's schema starts. */
export interface Start {
  node: Node
  operation: Operation
  /** Such as `body` or `request.query.page`. */
  field: string
  /** In words, such as `the 404 answer`. */
  part: string
  /** Whether the app uses that part at all. */
  isUsed: boolean
  /** For a request's body: what the app sends in it. */
  use?: Use
}

const PARTS = { path: 'params', query: 'query', header: 'headers', cookie: 'cookies' }
const OWN_HEADERS = ['accept', 'content-type']
/** Statuses that tell of the same failure, so that one may have taken the other's place. */
const ALIKE = [
  ['400', '422', '409'],
  ['404', '410'],
  ['401', '403'],
]

/** Such as `header authorization`. Undefined when the operation needs no credentials. */
function credentialPlaces({ agreement: { auth }, parameters }: Operation): string[] | undefined {
  const places =
    auth?.need === 'required'
      ? placesOf(auth).map((place) => Object.entries(place).flat().join(' '))
      : parameters.filter((one) => one.required && isCredential(one)).map((one) => `${one.in} ${one.name}`)
  return places.length ? places.map((place) => place.toLowerCase()) : undefined
}

/** What a client lacks that has taken one of the old ways to authorise the operation, for the nearest new way. */
function newNeeds({ security: before = [] }: Operation, { security: after = [] }: Operation): string[] {
  const lacking = (old: string[]): string[] =>
    after.map((way) => way.filter((need) => !old.includes(need))).toSorted((a, b) => a.length - b.length)[0] ?? []
  return [...new Set(before.flatMap(lacking))]
}

/** How a description's parameter writes a list. */
function listStyleOf({ agreement }: Operation, { name, in: place, schema }: Parameter): string | undefined {
  const written = agreement.request.parameters?.find((one) => one.name === name && one.in === place)
  if (!written || schema.type !== 'array') return undefined
  const { explode, separator } = styleOf(written)
  return explode && place === 'query' ? 'one parameter for each item' : `a list parted by "${separator}"`
}

export class OperationDiff {
  readonly changes: Judged[] = []
  readonly starts: Start[] = []
  readonly #old: Operation
  readonly #now: Operation
  readonly #graph: Graph
  /** Null when the app never sends the operation, and undefined when nobody has said what it uses. */
  readonly #use: Use | null | undefined
  /** One version is a description's, and the other is written by hand. */
  readonly #isMixed: boolean

  constructor(old: Operation, now: Operation, graph: Graph, use: Use | null | undefined) {
    this.#old = old
    this.#now = now
    this.#graph = graph
    this.#use = use
    this.#isMixed = !old.agreement.imported !== !now.agreement.imported
    this.#compareAuth()
    this.#compareParameters()
    this.#compareBodies()
    this.#compareAnswers()
    this.#compareMessages()
  }

  #uses(test: (use: Use) => boolean = () => true): boolean {
    return this.#use === undefined || (!!this.#use && test(this.#use))
  }

  /** `text` follows the operation's id in a sentence. */
  #note(breaks: boolean, field: string, text: string, isUsed = this.#uses()): void {
    const { id, source } = this.#now.agreement
    this.changes.push({
      id,
      field,
      message: `${id} ${text}.`,
      file: source?.file,
      line: source?.line,
      operations: [id],
      breaks,
      isUsed,
    })
  }

  #start(before: unknown, after: unknown, side: Side, start: Omit<Start, 'node' | 'operation'>): void {
    const node = this.#graph.compare(before, after, side, this.#isMixed)
    this.starts.push({ node, operation: this.#now, ...start })
  }

  #compareAuth(): void {
    const [old, now] = [this.#old, this.#now].map(credentialPlaces)
    if (!old !== !now) this.#note(!old, 'auth', old ? 'no longer asks for credentials' : 'now asks for credentials')
    // The cookie that stands in for a token is the mock's own: no backend takes it.
    const isLost = (place: string): boolean => !now?.includes(place) && place !== `cookie ${STAND_IN_COOKIE}`
    const lost = old && now ? old.filter(isLost) : []
    const asked = newNeeds(this.#old, this.#now)
    if (!asked.length && newNeeds(this.#now, this.#old).length) this.#note(false, 'auth', 'asks for fewer credentials')
    if (lost.length && !(this.#old.security && this.#now.security))
      this.#note(true, 'auth', `no longer takes credentials in the ${lost.join(' or the ')}`)
    else if (asked.length) this.#note(true, 'auth', `now asks for ${asked.join(' and ')}`)
    if (this.#old.agreement.imported || this.#now.agreement.imported) return
    const [before, after] = [this.#old, this.#now].map(({ agreement: { auth, action = [] } }) =>
      [auth?.allow, ...action.map(({ allow }) => allow)].flat().filter(Boolean).map(canonical),
    ) as [string[], string[]]
    const isWider = !after.length || (before.length > 0 && before.every((one) => after.includes(one)))
    if (before.toSorted().join() !== after.toSorted().join())
      this.#note(!isWider, 'auth', isWider ? 'now lets more users in' : 'changes which users it lets in')
  }

  #compareParameters(): void {
    const keyed = ({ parameters, agreement }: Operation): Map<string, Parameter> => {
      const isOwn = (one: Parameter): boolean =>
        isCredential(one) || (one.in === 'header' && OWN_HEADERS.includes(one.name))
      const keyOf = (one: Parameter): string =>
        `${one.in} ${one.in === 'path' ? agreement.request.path.keys.indexOf(one.name) : one.name}`
      return new Map(parameters.filter((one) => !isOwn(one)).map((one) => [keyOf(one), one]))
    }
    const [before, after] = [keyed(this.#old), keyed(this.#now)]
    for (const key of new Set([...before.keys(), ...after.keys()])) {
      const [old, now] = [before.get(key), after.get(key)]
      const { name, in: place } = (now ?? old) as Parameter
      const [field, words] = [`request.${PARTS[place]}.${name}`, `${place} parameter "${name}"`]
      if (place === 'path' && this.#old.route !== this.#now.route) continue
      if (!now) this.#note(false, field, `no longer has the ${words}`)
      else if (now.required && !old?.required) this.#note(true, field, `now requires the ${words}`)
      else if (!old) this.#note(false, field, `has the new ${words}`)
      else if (old.required && !now.required) this.#note(false, field, `no longer requires the ${words}`)
      // A contract that gives a parameter no more than a type has only guessed it from an example.
      const isGuess =
        this.#isMixed &&
        [old, now].some((one, at) => ![this.#old, this.#now][at]?.agreement.imported && !one?.schema.enum)
      const isUsed = this.#uses((use) => place !== 'query' || usesQuery(use, name))
      const [was, is] = [old && listStyleOf(this.#old, old), now && listStyleOf(this.#now, now)]
      if (was && is && was !== is) this.#note(true, field, `takes the ${words} as ${is}, in place of ${was}`, isUsed)
      if (old && now && !isGuess)
        this.#start(old.schema, now.schema, 'parameter', { field, part: `the ${words}`, isUsed })
    }
  }

  #compareBodies(): void {
    const [before, after] = [requestBodiesOf(this.#old), requestBodiesOf(this.#now)]
    const [wasNeeded, isNeeded] = [this.#old, this.#now].map(
      ({ agreement: { request } }) => request.schema !== undefined && !request.optionalBody,
    )
    const field = this.#now.variables ? 'request.variables' : 'request.body'
    // A contract that does not describe a body takes any.
    if (!before.size && !this.#old.agreement.imported && this.#isMixed) return
    if (isNeeded && !wasNeeded && (!before.size || this.#old.agreement.request.optionalBody))
      this.#note(true, field, 'now requires a body')
    else if (wasNeeded && after.size && this.#now.agreement.request.optionalBody)
      this.#note(false, field, 'no longer requires a body')
    else if (!before.size !== !after.size)
      this.#note(false, field, after.size ? 'now takes a body' : 'no longer reads a body')
    if (!before.size || !after.size) return
    for (const [type, schema] of before) {
      const now = after.get(type) ?? after.get(type.replace(/\/.*/, '/*')) ?? after.get('*/*')
      if (now === undefined) this.#note(true, 'request.headers.content-type', `no longer takes ${type}`)
      else
        this.#start(schema, now, 'request', {
          field,
          part: 'the request',
          isUsed: this.#uses(),
          use: this.#use ?? undefined,
        })
    }
    for (const type of after.keys())
      if (!before.has(type)) this.#note(false, 'request.headers.content-type', `now also takes ${type}`)
  }

  #compareAnswer(old: Answer, now: Answer, part: string, isUsed: boolean): void {
    for (const name of old.headers)
      if (!now.headers.includes(name))
        this.#note(true, `headers.${name}`, `no longer sends the header "${name}" in ${part}`, isUsed)
    for (const name of now.headers)
      if (!old.headers.includes(name)) this.#note(false, `headers.${name}`, `now sends the header "${name}" in ${part}`)
    for (const [type, body] of old.bodies) {
      const [, other] =
        [...now.bodies].find(([one]) => one === type) ??
        [...now.bodies].find(([one]) => (isJsonType(one) && isJsonType(type)) || [one, type].includes('*/*')) ??
        []
      if (other === undefined)
        this.#note(true, 'body', `no longer sends ${now.bodies.size ? type : 'a body'} in ${part}`, isUsed)
      else if (body !== 'bytes' && other !== 'bytes')
        this.#start(body, other, 'answer', { field: 'body', part, isUsed })
    }
    if (!old.bodies.size && now.bodies.size) this.#note(false, 'body', `now sends a body in ${part}`)
  }

  #compareAnswers(): void {
    const [before, after] = [answersOf(this.#old), answersOf(this.#now)]
    const [lost, gained] = [
      [before, after],
      [after, before],
    ].map(([a, b]) => [...(a?.keys() ?? [])].filter((status) => !b?.has(status))) as [string[], string[]]
    const isSuccess = (status: string): boolean => /^[123]/.test(status)
    const isAlike = (a: string, b: string): boolean =>
      (isSuccess(a) && isSuccess(b)) || ALIKE.some((group) => group.includes(a) && group.includes(b))
    const gets = (status: string): boolean =>
      this.#uses(
        ({ statuses }) =>
          isSuccess(status) ||
          statuses.some(
            (one) => String(one) === status || (!before.has(String(one)) && one >= 400 && /\D/.test(status)),
          ),
      )
    for (const [status, answer] of before) {
      const instead = after.has(status) ? undefined : gained.find((other) => isAlike(status, other))
      if (instead) this.#note(true, 'status', `answers ${instead} in place of ${status}`, gets(status))
      else if (lost.includes(status)) this.#note(false, 'status', `no longer answers ${status}`)
      if (instead) gained.splice(gained.indexOf(instead), 1)
      const now = after.get(instead ?? status)
      const isUsual = status === [...before.keys()][0]
      if (now) this.#compareAnswer(answer, now, isUsual ? 'the answer' : `the ${status} answer`, gets(status))
    }
    // A client that was told of every error it can get is rare, and one that knows every success is not.
    for (const status of gained)
      this.#note(
        isSuccess(status) && (!this.#isMixed || status === [...after.keys()][0]),
        'status',
        `may now answer ${status}`,
      )
  }

  #compareMessages(): void {
    const [old, now] = [this.#old.stream, this.#now.stream]
    if (old && now && old.kind !== now.kind)
      this.#note(true, 'stream', `streams as ${now.kind} in place of ${old.kind}`)
    for (const [event, schema] of now ? (old?.events ?? []) : []) {
      const other = now?.events.get(event)
      if (other === undefined) this.#note(true, `messages.${event}`, `no longer sends the event "${event}"`)
      else
        this.#start(schema, other, 'answer', { field: `messages.${event}`, part: 'the messages', isUsed: this.#uses() })
    }
  }
}
