/** Finds the collections of an API from its paths and schemas, and the part that each operation plays in one. */
import { wordsOf } from '../../../values/believable/field.ts'
import { append } from '../../../values/groups.ts'
import type { Converted } from '../agreement.ts'
import { type Subject, subjectOf } from './subject.ts'

export type Verb = 'list' | 'create' | 'read' | 'update' | 'remove'

/** A step of a path. A parameter has the name by which placeholders know it. */
export type Step = { text: string; parameter?: undefined } | { parameter: string }

export interface Member {
  converted: Converted
  verb: Verb
  /** What it answers with. */
  subject?: Subject
  /** The steps before the record's own, which say whose records these are. */
  scope: Step[]
  /** The parameter that names one record. */
  key?: string
  /** For a nested list: the collection of the record that it is below. */
  parent?: Collection
}

export interface Collection {
  /** The last word of its path, such as `pets`. */
  noun: string
  record: Subject
  members: Member[]
  /** There is one record for each scope, as at `/settings`. */
  single?: boolean
  /** Its records have lists below them. */
  isParent?: boolean
}

/** Undefined for a path with a step such as `{name}.{format}`, which names no record. */
function stepsOf({ agreement, operation }: Converted): Step[] | undefined {
  const texts = agreement.request.path
    .replace(/\\?\.json$/, '')
    .split('/')
    .slice(operation.prefix.parameters.length ? operation.prefix.path.split('/').length : 0)
    .filter(Boolean)
  const steps = texts.map((text): Step => (/^:\w+$/.test(text) ? { parameter: text.slice(1) } : { text }))
  return steps.some((step) => step.parameter === undefined && /(^|[^\\]):/.test(step.text)) ? undefined : steps
}

const keyOf = (steps: Step[]): string =>
  steps.map((step) => (step.parameter === undefined ? step.text : '{}')).join('/')

export function nounOf(steps: Step[]): string {
  const step = steps.findLast((one) => one.parameter === undefined)
  return step && 'text' in step ? wordsOf(step.text) : 'records'
}

/** The part that an operation would play, by its method, the end of its path and what it answers with. */
function memberOf(converted: Converted): Member | undefined {
  const steps = stepsOf(converted)
  const { method, query } = converted.operation
  if (!steps || Object.keys(query).length || converted.agreement.response.stream) return undefined
  const key = steps.at(-1)?.parameter
  const subject = subjectOf(converted.success, method === 'GET' && !key ? nounOf(steps) : undefined)
  const as = (verb: Verb): Member => ({ converted, verb, subject, key, scope: key ? steps.slice(0, -1) : steps })
  if (method === 'GET') return subject?.isList ? { ...as('list'), key: undefined, scope: steps } : as('read')
  if (method === 'DELETE') return key ? as('remove') : subject && as('read')
  if (subject?.isList || !['POST', 'PUT', 'PATCH'].includes(method)) return undefined
  return as(method === 'POST' && !key ? 'create' : 'update')
}

/** The fullest description of a record is that of the operation which reads one. */
function recordOf(members: Member[]): Subject | undefined {
  const answering = (verb: Verb): Subject | undefined =>
    members.find((one) => one.verb === verb && one.subject)?.subject
  return answering('read') ?? answering('list') ?? answering('create') ?? answering('update')
}

/** What the operations at one path, and at the path of one record below it, make up. */
function collectionOf(all: Member[]): Collection | undefined {
  const noun = nounOf(all[0]?.scope ?? [])
  const isPlural = all.some(({ key, verb }) => key || verb === 'list')
  const members = all.filter(({ key, verb }) => !isPlural || key || verb !== 'read')
  const record = recordOf(members)
  if (!record || members.length < 2) return undefined
  if (isPlural) return { noun, record, members }
  const has = (wanted: Verb): boolean => members.some(({ verb }) => verb === wanted)
  if (!members.some(({ converted }) => converted.operation.method === 'GET') || !has('update')) return undefined
  return { noun, record, members: members.filter(({ verb }) => verb !== 'create'), single: true }
}

/** Whether two bodies are about the same kind of record. Schemas with no name are compared by their fields. */
function isSameKind(a: Subject, b: Subject): boolean {
  if (a.name && b.name) return a.name === b.name
  const fields = [...a.shape.properties.keys()]
  return fields.length > 2 && fields.every((field) => b.shape.properties.has(field))
}

/** An operation that is alone at its path may show the records of a collection: `/books/latest`, `/v2/books`. */
function adopt(member: Member, byPath: Map<string, Collection>, byKind: Map<string, Collection>): void {
  const { subject, scope, verb, key } = member
  if (!subject) return
  const namesake = byKind.get(`${nounOf(scope)} ${subject.name}`)
  if (namesake && (verb === 'list' || verb === 'create' || key)) {
    namesake.members.push(member)
    return
  }
  for (let length = scope.length - 1; length > 0 && !key; length--) {
    const above = byPath.get(keyOf(scope.slice(0, length)))
    if (!above || above.single || !isSameKind(subject, above.record)) continue
    const named = scope[length]?.parameter
    const shared = { ...member, scope: scope.slice(0, length) }
    if (verb === 'list' && !named) above.members.push(shared)
    // As `POST /articles/{slug}/favorite`, which answers with the article.
    else if (verb !== 'list' && named && length === scope.length - 2 && member.converted.operation.method !== 'GET')
      above.members.push({ ...shared, verb: 'read', key: named })
    return
  }
}

export function findCollections(operations: Converted[]): Collection[] {
  const groups = new Map<string, Member[]>()
  for (const member of operations.flatMap((one) => memberOf(one) ?? [])) append(groups, keyOf(member.scope), member)
  const byPath = new Map<string, Collection>()
  const byKind = new Map<string, Collection>()
  const alone: Member[] = []
  const isNested = (path: string): boolean => path.includes('{}')
  for (const [path, members] of [...groups].sort(([a], [b]) => Number(isNested(a)) - Number(isNested(b)))) {
    const found = collectionOf(members)
    if (!found) {
      alone.push(...members)
      continue
    }
    // `/pets` and `/owners/{id}/pets` hold the same records. `/orgs/{id}/hooks` and `/repos/{id}/hooks` do not.
    const named = found.record.name && !found.single ? `${found.noun} ${found.record.name}` : path
    const kind = isNested(path) && !byKind.has(named) ? path : named
    byKind.get(kind)?.members.push(...found.members)
    if (!byKind.has(kind)) byKind.set(kind, found)
    byPath.set(path, byKind.get(kind) as Collection)
  }
  for (const member of alone) adopt(member, byPath, byKind)
  for (const member of [...byKind.values()].flatMap(({ members }) => members)) {
    const isBelow = member.verb === 'list' && member.scope.at(-2)?.parameter !== undefined
    const above = isBelow ? byPath.get(keyOf(member.scope.slice(0, -2))) : undefined
    if (!above?.members.some(({ key }) => key)) continue
    member.parent = above
    above.isParent = true
  }
  return [...byKind.values()]
}
