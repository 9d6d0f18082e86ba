/** Tells an envelope, such as `{ data, meta }` or `{ articles, articlesCount }`, from the record that it holds. */
import { wordsOf } from '../../believable/field.ts'
import { type Fields, isFields } from '../../json.ts'
import { alternativesOf, type Merged } from '../alternatives.ts'
import type { Shape } from '../shape.ts'

const USUAL = /^(data|items?|results?|content|records?|rows|list|values?|entries|payload|response|embedded|nodes|hits)$/
/** Fields that tell of the answer, and not of its subject. */
const BESIDE =
  /^(meta(data)?|links?|pag(e|es|ed|ing|ination|eable)|sort|errors?|warnings|success|ok|status|code|message|msg|object|url|kind|etag|timestamp|request id|included|empty|first|last|number|size|limit|offset|skip|start|more|self|incomplete results)$|\b(total|count|page|pages|cursor|next|prev|previous|token|elements|more|results)\b/

export interface Envelope {
  key: string
  /** The schemas of what it holds. */
  schemas: unknown[]
  isList: boolean
}

/** The alternative that says most: neither null, nor the id that may stand for an object. */
export function mainShape(root: Fields, schemas: unknown[]): Merged | undefined {
  const all = alternativesOf(root, schemas)
  return all.find(({ types, values }) => !values && (types.includes('object') || types.includes('array'))) ?? all[0]
}

const envelopes = new WeakMap<object, Envelope | undefined>()

function findEnvelope(root: Fields, { properties }: Shape): Envelope | undefined {
  if (properties.has('id') || properties.size > 16) return undefined
  const holders = [...properties].flatMap(([key, schemas]) => {
    const types = mainShape(root, schemas)?.types ?? []
    const isList = types.includes('array')
    const holds = isList || types.includes('object')
    return holds && (USUAL.test(wordsOf(key)) || !BESIDE.test(wordsOf(key))) ? [{ key, schemas, isList }] : []
  })
  const subject = holders.find(({ key }) => USUAL.test(wordsOf(key))) ?? holders[0]
  const others = [...properties.keys()].filter((key) => key !== subject?.key)
  const unexplained = others.filter((key) => !BESIDE.test(wordsOf(key)))
  return unexplained.length * 2 < others.length || !others.length ? subject : undefined
}

/** `known` is what the contract says of the value. A lone list or object in it is the subject. */
export function envelopeOf(root: Fields, shape: Shape, known?: Fields): Envelope | undefined {
  if (!envelopes.has(shape.properties)) envelopes.set(shape.properties, findEnvelope(root, shape))
  const found = envelopes.get(shape.properties)
  const [[key = '', value] = [], ...others] = Object.entries(known ?? {})
  const schemas = shape.properties.get(key)
  if (found || others.length || !schemas || shape.properties.has('id')) return found
  return Array.isArray(value) || isFields(value) ? { key, schemas, isList: Array.isArray(value) } : undefined
}
