/** Makes an object: picks its fields, and tells each what is known of it. */

import { wordsOf } from '../../believable/field.ts'
import { topicOf } from '../../believable/subjects.ts'
import { type Fields, isFields, listOf, own, put } from '../../json.ts'
import { limits } from '../../limits.ts'
import { BEYOND } from '../../template/scope.ts'
import { merge, schemasAt } from '../alternatives.ts'
import { compilePattern } from '../pattern.ts'
import { boundsOf, keywordOf, type Shape, shapeOf } from '../shape.ts'
import type { Chosen } from './choose.ts'
import { forSubject, withFields } from './echo.ts'
import { envelopeOf, mainShape } from './envelope.ts'
import { pagingFields, pagingKey } from './paging.ts'
import { ABSENT, type Attempt, keyOf, type Make, PLAINEST, type Place, refusalsAt } from './place.ts'
import { makeScalar } from './scalar.ts'

function schemasOfField(shape: Shape, name: string): unknown[] {
  const matching = shape.parts.flatMap(({ patternProperties }) =>
    Object.entries(patternProperties ?? {}).flatMap(([pattern, schema]) =>
      compilePattern(pattern).test(name) ? [schema] : [],
    ),
  )
  return matching.length ? [...(shape.properties.get(name) ?? []), ...matching] : schemasAt(shape, name)
}

/** Whether a part with `additionalProperties: false` has no place for the field. */
function isForbidden({ parts }: Shape, name: string): boolean {
  return parts.some(
    (part) =>
      part.additionalProperties === false && !part.patternProperties && own(part.properties, name) === undefined,
  )
}

/** Names for the fields of a map, which declares none. */
function freeNames(attempt: Attempt, shape: Shape, place: Place, count: number): string[] {
  const [pattern] = Object.keys(keywordOf(shape, 'patternProperties') ?? {})
  const keys = shapeOf([
    ...merge(attempt.root, listOf(keywordOf(shape, 'propertyNames'))).parts,
    { type: 'string', pattern },
  ])
  return Array.from({ length: count }, (_, index) => {
    const name = makeScalar(attempt, keys, {
      ...place,
      name: 'tag',
      seed: `${place.seed} ${index}`,
      index,
      known: undefined,
      example: undefined,
    })
    return index < 10 ? String(name) : `${name}${index}`
  })
}

/** The fields to make, in their order, and those among them that cannot be left out. */
function fieldsOf(attempt: Attempt, shape: Chosen, place: Place, given: Fields | undefined): [string[], Set<string>] {
  const declared = [...shape.properties.keys()]
  const required = new Set(shape.tag ? [...shape.required, shape.tag[0]] : shape.required)
  const isOpen =
    !declared.length || !!keywordOf(shape, 'additionalProperties') || !!keywordOf(shape, 'patternProperties')
  const kept = Object.keys(given ?? {}).filter(
    (name) => isOpen || given === place.example || shape.properties.has(name),
  )
  // An example is whole, and so is a record or a value that was sent. An envelope that holds them is not.
  const isEnvelope =
    given === place.known &&
    (!place.path ||
      (keyOf(given) === undefined && Object.values(given ?? {}).every((item) => typeof item === 'object')))
  const fills = refusalsAt(attempt, place) < PLAINEST && (!given || (isEnvelope && (!place.path || !!place.outermost)))
  const unwanted = new Set([
    ...shape.rivals.flatMap((rival) => [...rival.required]),
    ...listOf(own(keywordOf(shape, 'not'), 'required')),
  ])
  const wanted = new Set([...kept, ...(fills ? declared.filter((name) => !unwanted.has(name)) : []), ...required])

  for (const { dependentRequired, dependencies } of shape.parts) {
    for (const [name, others] of Object.entries({ ...(dependencies as Fields), ...(dependentRequired as Fields) })) {
      for (const other of wanted.has(name) && Array.isArray(others) ? others : [])
        wanted.add(other) && required.add(other)
    }
  }
  const [least, most] = boundsOf(shape, 'minProperties', 'maxProperties')
  if (least > limits.count) throw new Error(`"minProperties" asks for more than ${limits.count}`)
  for (const name of declared) if (wanted.size < least) wanted.add(name) && required.add(name)
  const isMap =
    !declared.length && isFields(keywordOf(shape, 'additionalProperties') ?? keywordOf(shape, 'patternProperties'))
  const lacking = Math.max(least - wanted.size, isMap && fills && !given && !attempt.hints.now ? 2 : 0)
  if (lacking > 0) for (const name of freeNames(attempt, shape, place, lacking)) wanted.add(name)

  const ordered = new Set([
    ...(given === place.example ? kept : []),
    ...declared.filter((name) => wanted.has(name)),
    ...wanted,
  ])
  let spare = most - required.size
  return [[...ordered].filter((name) => required.has(name) || (!isForbidden(shape, name) && spare-- > 0)), required]
}

/** Makes a value that fits two branches of a `oneOf` break the other one, by a field that only that one declares. */
function setApart(attempt: Attempt, shape: Chosen, made: Fields): void {
  for (const { properties } of shape.rivals) {
    const [name, schemas] =
      [...properties].find(([key]) => !shape.properties.has(key) && !isForbidden(shape, key)) ?? []
    if (name && schemas) put(made, name, merge(attempt.root, schemas).nullable ? [] : null)
  }
}

/** A record says by `undefined` that it lacks a field, which then is not made up. */
function fromKnown(known: Fields | undefined, name: string, isOptional: boolean): unknown {
  const value = own((known as { [BEYOND]?: Fields } | undefined)?.[BEYOND], name) ?? own(known, name)
  return value === undefined && isOptional && known && Object.hasOwn(known, name) ? ABSENT : value
}

export function makeObject(attempt: Attempt, shape: Chosen, place: Place, make: Make): Fields {
  const refusals = refusalsAt(attempt, place)
  // An example of another kind is no model for this one.
  const isOtherKind = !place.exact && shape.tag && ![undefined, shape.tag[1]].includes(own(place.example, shape.tag[0]))
  const [known, example] = [place.known, isOtherKind ? undefined : place.example].map((value) =>
    isFields(value) && refusals < PLAINEST ? value : undefined,
  )
  const [names, required] = fieldsOf(attempt, shape, place, known ?? example)
  const envelope = place.outermost ? envelopeOf(attempt.root, shape, known) : undefined
  const echo = place.outermost && !envelope ? forSubject(place.echo, names) : place.echo
  const [tagField, tag] = shape.tag ?? []
  const hidden = attempt.hints.side === 'request' ? 'readOnly' : 'writeOnly'
  const nested = names.filter((name) =>
    merge(attempt.root, schemasAt(shape, name)).types.every((type) => type === 'object' || type === 'array'),
  )

  const record: Fields = { ...known }
  const owner = shape.names[0] || String(keywordOf(shape, 'title') ?? (place.name || place.owner))
  // A record looks the same in every answer that has it.
  const seed =
    known?.id === undefined || known.id === ABSENT
      ? `${place.seed} ${place.name}`
      : `${known.id}${attempt.hints.seed || ''}`
  const trail = [...place.trail, ...shape.parts.filter((part) => part.properties || part.additionalProperties)]
  let paging = place.paging
  let backToParent: Place['echo']
  // Totals follow from the list, the rows of a list point at the id, and a slug is made from the title.
  const turn = (name: string): number => (name === envelope?.key || name === 'id' ? 0 : name === 'slug' ? 2 : 1)
  for (const name of names.toSorted((a, b) => turn(a) - turn(b))) {
    const schemas = schemasOfField(shape, name)
    const optional = !required.has(name)
    const isHidden = schemas.includes(false) || keywordOf(merge(attempt.root, schemas), hidden) === true
    const isSubject = name === envelope?.key
    const words = wordsOf(name)
    const ofPage = paging && pagingKey(paging, name, mainShape(attempt.root, schemas)?.types[0], shape)
    const said = ofPage ? paging?.get(ofPage) : isSubject ? undefined : echo?.get(words)
    // A record that is asked for below a parent has that parent's id.
    const namesParent =
      place.outermost &&
      words.endsWith(' id') &&
      Object.keys(attempt.hints.request?.params ?? {}).some((key) => wordsOf(key) === words)
    const tagged = name === tagField && (!place.exact || own(example, name) === undefined) ? tag : undefined
    const child: Place = {
      owner,
      seed,
      trail,
      record,
      depth: place.depth,
      index: place.index,
      exact: place.exact,
      path: `${place.path}/${name}`,
      name,
      known: [namesParent ? said : undefined, fromKnown(known, name, optional), said, tagged].find(
        (value) => value !== undefined,
      ),
      example: own(example, name),
      echo: isSubject ? withFields(echo, echo?.get(words)) : attempt.hints.failure ? echo : backToParent,
      paging: isSubject ? undefined : paging,
      outermost: isSubject,
      allowance: isSubject ? place.allowance : (place.allowance - names.length) / (nested.length || 1),
      optional,
    }
    const value = optional && isHidden ? ABSENT : make(attempt, schemas, child)
    put(record, name, value)
    if (name === 'id' && value !== ABSENT) backToParent = new Map([[`${topicOf(owner)} id`, value]])
    if (isSubject && Array.isArray(value)) paging = pagingFields(name, value.length, attempt.hints)
  }
  const made: Fields = {}
  for (const name of names) if (own(record, name) !== ABSENT) put(made, name, own(record, name))
  if (refusals > PLAINEST + shape.rivals.length) setApart(attempt, shape, made)
  return made
}
