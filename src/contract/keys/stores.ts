/** The keys of a store and of its derived fields. */
import { type Fields, isFields, isText, listOf } from '../../values/json.ts'
import { limits } from '../../values/limits.ts'
import { checkConditions } from '../conditions.ts'
import { FLAG, isName, type Key, NAMES, objectOf, oneOrMany, ref, SCHEMA, type Section, TEMPLATES } from './section.ts'

export const storeName = (about: string): Key => ({
  about,
  schema: { type: 'string' },
  rule: [(value) => isText(value) && !!value.trim(), 'the name of a store'],
})

export const fieldName = (about: string): Key => ({
  about,
  schema: { type: 'string' },
  rule: [(value) => isText(value) && !!value.trim(), 'the name of a field'],
})

export const conditions = (about: string): Key => ({
  about: `${about} Of a list, any one is enough.`,
  schema: oneOrMany(TEMPLATES.schema as Fields),
  rule: [(value) => listOf(value).every(isFields), 'an object of fields and values, or a list of those'],
  template: checkConditions,
})

export const SELECTION: Section['keys'] = {
  only: { about: 'The fields that each record shows. By default all that are not hidden.', ...NAMES },
  omit: { about: 'Fields that the records do not show here.', ...NAMES },
}

export const derived: Section = {
  about: 'A field that is worked out from other records. It has one of list, count, exists, sum and field.',
  keys: {
    list: storeName('The records of this store that refer to the record.'),
    count: storeName('How many records of this store refer to the record.'),
    exists: storeName('Whether any record of this store refers to the record.'),
    sum: fieldName('The total of a field of the records that refer to the record, such as lines.price.'),
    field: fieldName('A field of a record that it refers to, such as author.name.'),
    by: fieldName('The reference that leads here, where that store has more than one.'),
    where: conditions('The fields that those records must have.'),
    sort: fieldName('For a list: fields, separated by commas. A "-" before one reverses its order.'),
    times: fieldName('For a sum: a second field, by which each value is multiplied.'),
    ...SELECTION,
  },
}

/** What a store and a resource both say of their records. */
export const RECORD_KEYS: Section['keys'] = {
  fields: {
    about: 'The fields of a record. Each is a type name, a matcher, a list of one of these, or more fields.',
    ...TEMPLATES,
    schema: objectOf(ref('field')),
  },
  count: {
    about: 'How many records to generate.',
    schema: { type: 'integer', minimum: 0, maximum: limits.count },
    rule: [
      (value) => /^\d+$/.test(String(value)) && Number(value) <= limits.count,
      `a whole number up to ${limits.count}`,
    ],
  },
  records: {
    about: 'The first records, or the name of a file that lists them.',
    schema: { anyOf: [{ type: 'array', items: { type: 'object' } }, ref('fileName')] },
    rule: [(value) => Array.isArray(value) && value.every(isFields), 'a list of objects'],
  },
  exact: { about: 'An optional field that one of "records" lacks stays absent, and is not generated.', ...FLAG },
  hidden: { about: 'Fields that no answer shows. "where" can still use them.', ...NAMES },
  unique: {
    about: 'Fields whose value no two records share. An inner list is one key of several fields.',
    schema: oneOrMany(NAMES.schema as Fields),
    rule: [
      (value) => listOf(value).every((key) => [key].flat().every(isName) && String(key)),
      'a name or a list of names',
    ],
  },
  primaryKey: fieldName('The field by which a record is found. By default id.'),
  defaults: { about: 'What a create gives a field that it was not sent.', ...TEMPLATES },
  derived: {
    about: 'Fields that are never stored, and are worked out from other records whenever they are read.',
    schema: objectOf(ref('derived')),
    rule: [(value) => isFields(value) && Object.values(value).every(isFields), '{ name: { count: likes } }'],
    holdsNamed: 'derived',
  },
}

export const storeOptions: Section = {
  keys: {
    name: { ...storeName('The name by which actions and mock.store find it.'), required: true },
    ...RECORD_KEYS,
    schema: { about: 'The JSON Schema of a record, or the name of its file. "fields" win over it.', ...SCHEMA },
    nested: { about: 'Embedded references and derived lists for which a write may send whole records.', ...NAMES },
    formerly: {
      about: 'Earlier names of the store, under which a browser may have saved records. Each may also rename "fields".',
      schema: { type: 'array', items: { type: ['string', 'object'] } },
      rule: [Array.isArray, 'a list of names, or of { name, fields }'],
    },
    loose: {
      about: 'A write leaves out a value that its field cannot hold, and replaces a taken id, where it would fail.',
      ...FLAG,
    },
  },
}
