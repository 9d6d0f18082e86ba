/** Compares one place of an old and a new schema, and says which places inside it are to be compared next. */
import { type Fields, isFields } from '../values/json.ts'
import { type Merged, merge, schemasAt } from '../values/schema/alternatives.ts'
import { keywordOf } from '../values/schema/shape.ts'
import { ANY, membersOf, pairMembers } from './members.ts'
import { compareRules, type Direction } from './rules.ts'

/** A client sends a `request` or a `parameter`, which is text whatever its type, and reads an `answer`. */
export type Side = 'request' | 'parameter' | 'answer'

export interface Finding {
  breaks: boolean
  /** What follows the value's name in a sentence. */
  text: string
  /** The field of this place that it concerns. */
  key?: string
  /** The change breaks a client that does not send the field. */
  isDemand?: boolean
  lost?: unknown[]
  /** The schema in which it is written. That is the new one, where there is one. */
  subject?: Fields
}

/** One place in an old and a new schema. */
export interface Node {
  findings: Finding[]
  /** The places inside it, by a field's name, `[]` for the items of a list, or `*` for the values of a map. */
  children: [step: string, Node][]
  parents: [step: string, Node][]
  /** The name of its schema. */
  name?: string
}

const NAMES: Fields = {
  string: 'a text',
  number: 'a number',
  boolean: 'a boolean',
  array: 'a list',
  object: 'an object',
  [ANY]: 'any value',
}

const inWords = (kinds: string[]): string => kinds.map((kind) => NAMES[kind] ?? kind).join(' or ')

export class Comparison {
  readonly #node: Node
  readonly #side: Side
  readonly #isLoose: boolean
  readonly #roots: [Fields, Fields]
  readonly #nodeFor: (before: unknown[], after: unknown[]) => Node

  constructor(
    node: Node,
    side: Side,
    isLoose: boolean,
    roots: [Fields, Fields],
    nodeFor: (before: unknown[], after: unknown[]) => Node,
  ) {
    this.#node = node
    this.#side = side
    this.#isLoose = isLoose
    this.#roots = roots
    this.#nodeFor = nodeFor
  }

  #note(direction: Direction, text: string, more: Partial<Finding>): void {
    const breaks = direction === 'other' || direction === (this.#side === 'answer' ? 'wider' : 'narrower')
    this.#node.findings.push({ breaks, text, ...more })
  }

  #descend(step: string, before: unknown[], after: unknown[]): void {
    const child = this.#nodeFor(before, after)
    this.#node.children.push([step, child])
    child.parents.push([step, this.#node])
  }

  run(before: unknown[], after: unknown[], merged: Merged): void {
    const [old, now] = [membersOf(this.#roots[0], before), membersOf(this.#roots[1], after)]
    const subject = merged.parts.findLast(({ type, anyOf, oneOf }) => type ?? anyOf ?? oneOf) ?? merged.parts[0]
    this.#compareTypes(old, now, subject)
    for (const [kind, members] of old) {
      if (kind === 'null' || !now.has(kind)) continue
      const { pairs, lost, gained } = pairMembers(this.#roots, members, now.get(kind) as Merged[])
      const nameOf = (member: Merged): string => member.names.at(-1) ?? inWords([kind])
      if (lost.length) this.#note('narrower', `loses the alternative ${lost.map(nameOf).join(', ')}`, { subject })
      if (gained.length) this.#note('wider', `gains the alternative ${gained.map(nameOf).join(', ')}`, { subject })
      for (const [a, b] of pairs) this.#compareMembers(a, b, kind)
    }
  }

  #compareTypes(old: Map<string, Merged[]>, now: Map<string, Merged[]>, subject?: Fields): void {
    // Whatever a parameter was, it was sent as text.
    const takesAll = (members: Map<string, Merged[]>): boolean =>
      members.has(ANY) ||
      (this.#side === 'parameter' &&
        !!members
          .get('string')
          ?.some(({ values, parts }) => !values && !parts.some(({ format, pattern }) => format ?? pattern)))
    const kindsOf = (members: Map<string, Merged[]>): string[] => [...members.keys()].filter((kind) => kind !== 'null')
    const [was, is] = [kindsOf(old), kindsOf(now)]
    const isWider = is.some((kind) => !old.has(kind)) && !takesAll(old)
    const isNarrower = was.some((kind) => !now.has(kind)) && !takesAll(now)
    // One value where a list may stand is the same query as before.
    const isNowList = this.#side === 'parameter' && is.join() === 'array' && !old.has('array')
    const direction = isNowList || !isNarrower ? 'wider' : isWider ? 'other' : 'narrower'
    if (isWider || isNarrower)
      this.#note(direction, `changes from ${inWords(was) || 'null'} to ${inWords(is) || 'null'}`, { subject })
    if (old.has('null') === now.has('null') || old.has(ANY) || now.has(ANY) || this.#side === 'parameter') return
    this.#note(now.has('null') ? 'wider' : 'narrower', now.has('null') ? 'may now be null' : 'may no longer be null', {
      subject,
    })
  }

  #compareMembers(old: Merged, now: Merged, kind: string): void {
    for (const { direction, text, keyword, lost } of compareRules(old, now, kind, this.#isLoose)) {
      const subject = now.parts.find((part) => keyword in part) ?? now.parts.at(-1)
      this.#note(direction, text, { lost, subject })
    }
    if (kind === 'object') this.#compareFields(old, now)
    if (kind !== 'array') return
    const fixed = Math.max(
      ...[old, now].map((shape) => (keywordOf(shape, 'prefixItems') as unknown[] | undefined)?.length ?? 0),
    )
    for (let at = 0; at <= fixed; at++) this.#descend('[]', schemasAt(old, at), schemasAt(now, at))
  }

  /** Without those that only the other side has. */
  #fieldsOf({ properties, required }: Merged, root: Fields): Map<string, unknown[]> {
    const hidden = this.#side === 'answer' ? 'writeOnly' : 'readOnly'
    const bare = [...required].filter((name) => !properties.has(name)).map((name): [string, unknown[]] => [name, []])
    return new Map([...properties, ...bare].filter(([, schemas]) => !keywordOf(merge(root, schemas), hidden)))
  }

  #compareFields(old: Merged, now: Merged): void {
    const isAnswer = this.#side === 'answer'
    const [before, after] = [this.#fieldsOf(old, this.#roots[0]), this.#fieldsOf(now, this.#roots[1])]
    const [oldRest, newRest] = [old, now].map((shape) => keywordOf(shape, 'additionalProperties'))
    const holder = now.parts.findLast(({ properties }) => properties) ?? now.parts.at(-1)
    const subjectOf = (schemas: unknown[]): Fields | undefined => schemas.find(isFields) ?? holder
    for (const [key, schemas] of before) {
      const counterpart = after.get(key)
      if (!counterpart) {
        this.#node.findings.push({
          breaks: isAnswer || newRest === false,
          text: 'is gone',
          key,
          subject: subjectOf(schemas),
        })
        continue
      }
      const isRequired = now.required.has(key)
      if (old.required.has(key) !== isRequired)
        this.#note(isRequired ? 'narrower' : 'wider', `is now ${isRequired ? 'required' : 'optional'}`, {
          key,
          isDemand: isRequired,
          subject: subjectOf(counterpart),
        })
      this.#descend(key, schemas, counterpart)
    }
    for (const [key, schemas] of after) {
      if (before.has(key)) continue
      const isDemand = !isAnswer && now.required.has(key)
      this.#node.findings.push({
        breaks: isDemand,
        text: isDemand ? 'is new, and required' : 'is new',
        key,
        isDemand,
        subject: subjectOf(schemas),
      })
      if (isFields(oldRest)) this.#descend(key, [oldRest], schemas)
    }
    if (isFields(oldRest) || isFields(newRest)) {
      if (oldRest !== false && newRest !== false) this.#descend('*', [oldRest], [newRest])
    }
    if (!isAnswer && (oldRest === false) !== (newRest === false))
      this.#note(
        newRest === false ? 'narrower' : 'wider',
        `${newRest === false ? 'no longer' : 'now'} takes fields that it does not name`,
        { subject: holder },
      )
  }
}
