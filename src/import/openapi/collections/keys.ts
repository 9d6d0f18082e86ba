/** Which field of a record each parameter of a path stands for. */

import { wordsOf } from '../../../values/believable/field.ts'
import { append } from '../../../values/groups.ts'
import type { Fields } from '../../../values/json.ts'
import { variableName } from '../../names.ts'
import { type Collection, type Member, nounOf } from './find.ts'
import { type Subject, scalarTypes } from './subject.ts'

/** Fields by which APIs name a record, the likeliest first. */
const NAMING = ['id', 'uuid', 'uid', 'gid', 'sid', 'slug', 'key', 'code', 'username', 'login', 'name', 'number']

/** A field that no answer shows, for a parameter that the record has no field for. */
const hiddenField = (name: string): string => `_${variableName(name)}`

const bare = (name: string): string => wordsOf(name).replaceAll(' ', '')

const byBareName = new WeakMap<Subject, Map<string, string[]>>()

function fieldNamed(record: Subject, names: string[]): string | undefined {
  const fields = byBareName.get(record) ?? new Map<string, string[]>()
  if (!fields.size) for (const field of record.shape.properties.keys()) append(fields, bare(field), field)
  byBareName.set(record, fields)
  return names.flatMap((name) => fields.get(bare(name)) ?? []).find((field) => scalarTypes(record, field).length)
}

/** `petId` and `id_pet` are `id`, `issue_number` is `number`, and `{repo}` is the first of the usual names whose type it has. */
export function keyField({ key = '', converted }: Member, record: Subject, noun: string): string {
  const words = wordsOf(key).split(' ')
  const last = words[0] === 'id' ? 'id' : (words.at(-1) as string)
  const own = `${noun.replace(/s$/, '')} id`
  const direct = fieldNamed(record, [key, last, ...(/id$/i.test(key) ? ['id', own, 'uuid'] : [])])
  if (direct) return direct
  const isText = !converted.typesOf(key).some((type) => type === 'integer' || type === 'number')
  const suits = (field = ''): boolean => scalarTypes(record, field).some((type) => (type === 'string') === isText)
  return NAMING.map((name) => fieldNamed(record, [name])).find(suits) ?? hiddenField('key')
}

/** The conditions that say whose records an operation is about: `{ ownerId: '{:params.ownerId}' }`. */
export function scopeOf({ scope }: Member, record: Subject): Fields {
  const conditions: Fields = {}
  for (const [at, { parameter }] of scope.entries()) {
    if (parameter === undefined) continue
    const parent = nounOf(scope.slice(0, at))
    const singular = parent.replace(/ies$/, 'y').replace(/s$/, '')
    // In `/users/{id}/posts`, `id` is not the post's.
    const names = NAMING.includes(bare(parameter)) ? [`${singular} ${parameter}`] : [parameter, `${parameter} id`]
    let field = fieldNamed(record, /id$/i.test(parameter) ? [...names, `${singular} id`] : names) ?? hiddenField(parent)
    if (field in conditions) field = hiddenField(`${parent} ${at}`)
    conditions[field] = `{:params.${parameter}}`
  }
  return conditions
}

const LIMITS = ['pattern', 'minLength', 'maxLength', 'minimum', 'maximum', 'format']

/**
 * Schemas for the fields that name a record, where its path takes less than its own schema allows. Otherwise a list
 * would show rows that cannot be asked for.
 */
export function keyLimits({ members, record, noun }: Collection): Fields {
  const limits = members.flatMap((member) => {
    const { key, converted } = member
    if (!key) return []
    const field = keyField(member, record, noun)
    const [own, asked] = [scalarTypes(record, field), converted.typesOf(key)]
    if (own.join() === 'string' && asked.join() === 'integer') return [[field, { format: 'int64' }]]
    const given = LIMITS.map((keyword) => [keyword, converted.keywordOf(key, keyword)]).filter(
      ([, value]) => value != null,
    )
    const isNarrower = given.some(([keyword, value]) => keyword !== 'format' || value === 'uuid')
    return own.length && own.join() === asked.join() && isNarrower ? [[field, Object.fromEntries(given)]] : []
  })
  return Object.fromEntries(limits)
}
