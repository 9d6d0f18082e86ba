/** Finds the record, or the list of records, in the schema of a body. */

import { type Fields, isFields, own } from '../../../../values/json.ts'
import { envelopeOf } from '../../../../values/schema/generate/envelope.ts'
import { type ObjectShape, type Property, Shapes } from './shapes.ts'
import { bare, singularOf, stemOf } from './words.ts'

export interface Subject {
  /** The keys of the envelopes around it, outermost first. */
  path: string[]
  isList: boolean
  shape: ObjectShape
  /** Whole records from the body's example. */
  examples: Fields[]
}

const DEEPEST_ENVELOPE = 3
const MOST_BESIDE = 4
const WRAPPER = /^(data|items?|results?|content|payload|response|value)$/
const ENVELOPE = /(response|result|list|page|collection|wrapper|envelope)s?(dto)?$/i

/** The names that a record's own key has, whatever its kind. */
export const KEY = /^(id|pk|uuid|guid|uid|gid|sid|object id)$/

/** The field of an envelope that holds its subject: one that is named for the path's noun, or as envelopes usually are. */
function innerOf(
  { name, fields, variants }: ObjectShape,
  root: Fields,
  noun: string,
  mayList: boolean,
): Property | undefined {
  const holders = [...fields.values()].filter(({ object, isList }) => object && (mayList || !isList))
  const isNamed = ({ words, object }: Property): boolean =>
    !!noun &&
    [singularOf(words), stemOf(object?.name ?? '')].some(
      (own) => bare(own) === bare(noun) || own.startsWith(`${noun} `),
    )
  const isWrapper = ({ words, object, isList }: Property): boolean =>
    WRAPPER.test(words) && (isList || !!object?.find(KEY))
  const hasOwnId = [...fields.values()].some(({ words }) => bare(words) === `${bare(noun)}id`)
  const isEnvelope = fields.size <= MOST_BESIDE || ENVELOPE.test(name ?? '')
  const rows = mayList
    ? holders.find((one) => one.isList && (singularOf(one.words) === noun || WRAPPER.test(one.words)))
    : undefined
  const named = isEnvelope && !hasOwnId ? (holders.find(isWrapper) ?? holders.find(isNamed)) : undefined
  const lists =
    mayList && ENVELOPE.test(name ?? '') ? holders.filter(({ isList, object }) => isList && object?.find(KEY)) : []
  return rows ?? named ?? fields.get(envelopeOf(root, variants[0])?.key ?? '') ?? (lists[1] ? undefined : lists[0])
}

/** Undefined when the body holds no object with declared fields. `mayList` is whether the path may answer with a list. */
export function subjectOf(
  body: Property | undefined,
  root: Fields,
  noun: string,
  mayList: boolean,
): Subject | undefined {
  const path: string[] = []
  let place = body
  let example = body?.keyword('example')
  while (place?.object && !place.isList && !place.object.find(KEY) && path.length < DEEPEST_ENVELOPE) {
    const inner = innerOf(place.object, root, path.length ? '' : noun, mayList)
    // Where one record is expected, a list in it is one of its fields.
    if (!inner?.object || (!mayList && inner.isList && path.length > 0)) break
    path.push(inner.name)
    example = own(example, inner.name)
    place = inner
  }
  const shape = place?.object
  const isListOfValues =
    !!shape && shape.fields.size === 1 && [...shape.fields.values()].every(({ isList, object }) => isList && !object)
  return shape && !isListOfValues
    ? { path, isList: !!place?.isList, shape, examples: [example].flat().filter(isFields) }
    : undefined
}

/** `value` inside of the envelopes. */
export const wrapped = (path: string[], value: unknown): unknown =>
  path.reduceRight((inner, key) => ({ [key]: inner }), value)

/** The `known` of an answer that shows the record or the list of whichever action runs. */
export function knownFor(answer: Fields, isList: boolean): unknown {
  const shapes = new Shapes(answer)
  const body = shapes.property('', answer)
  const subject = subjectOf(body, answer, '', isList)
  const bound = isList ? '{:records}' : '{:record}'
  return subject?.isList === isList ? wrapped(subject.path, bound) : body.isList && isList ? bound : {}
}
