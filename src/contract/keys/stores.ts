/** The keys of a store, and of the actions and the sign-in that use one. */
import { isFields, isText } from '../../values/json.ts'
import { limits } from '../../values/limits.ts'
import {
  FLAG,
  type Key,
  NAMES,
  objectOf,
  oneOrMany,
  ref,
  SCHEMA,
  type Section,
  TEMPLATE,
  TEMPLATES,
} from './section.ts'

const storeName = (about: string): Key => ({
  about,
  schema: { type: 'string' },
  rule: [(value) => isText(value) && !!value.trim(), 'the name of a store'],
})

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
  hidden: { about: 'Fields that no answer shows. "where" can still use them.', ...NAMES },
  unique: { about: 'Fields whose value no two records share.', ...NAMES },
}

export const storeOptions: Section = {
  keys: {
    name: { ...storeName('The name by which actions and mock.store find it.'), required: true },
    ...RECORD_KEYS,
    schema: { about: 'The JSON Schema from which records are generated, or the name of its file.', ...SCHEMA },
  },
}

const conditions = (about: string): Key => ({ about, ...TEMPLATES })
const firstGiven = (about: string): Key => ({
  about: `${about} Of a list, the first that is given counts.`,
  ...TEMPLATE,
})

export const action: Section = {
  about: 'What an agreement does to a store. It has one of list, read, create, update and remove.',
  keys: {
    list: storeName('Lists the records of this store.'),
    read: storeName('Reads one record of this store.'),
    create: storeName('Adds a record to this store.'),
    update: storeName('Changes one record of this store.'),
    remove: storeName('Removes one record of this store.'),
    where: conditions('The fields that a record must have. For one record, by default { id: "{:params.id}" }.'),
    allow: conditions('The fields that the record must have, or else the request is forbidden.'),
    parent: {
      about: 'A record that must exist first. It is bound to {:parent}.',
      schema: oneOrMany(ref('parent')),
      rule: [(value) => [value].flat().every(isFields), '{ read, where }'],
      holds: 'parent',
    },
    search: {
      about: 'Keeps the records that hold a text.',
      schema: ref('search'),
      rule: [(value) => isFields(value) && value.text != null && value.in != null, '{ text, in }'],
      holds: 'search',
    },
    sort: firstGiven('Fields, separated by commas. A "-" before one reverses its order.'),
    order: firstGiven('The direction of "sort": asc or desc.'),
    page: firstGiven('The number of the page.'),
    firstPage: {
      about: 'The number of the first page.',
      schema: { enum: [0, 1], default: 1 },
      rule: [(value) => value === 0 || value === 1, '0 or 1'],
    },
    offset: firstGiven('How many records to skip.'),
    after: firstGiven('A cursor, as {:next} gives it.'),
    limit: firstGiven('The most records to give.'),
    from: { about: 'The fields that the request sends. By default its body.', ...TEMPLATE },
    set: { about: 'Fields that the backend sets, whatever the request sends.', ...TEMPLATES },
    replace: { about: 'An update drops the fields that were not sent.', ...FLAG },
    generate: {
      about: 'Generates a record that was never seen, so that any id works. For a list, how many.',
      schema: { type: ['boolean', 'integer', 'string'], minimum: 0, maximum: 100 },
      rule: [
        (value) => /^(true|false|\d\d?|100|\{:.+\})$/.test(String(value)),
        'true, a number up to 100 or a placeholder',
      ],
    },
  },
}

export const parent: Section = {
  keys: {
    read: { ...storeName('Its store.'), required: true },
    where: { ...conditions('The fields that it must have.'), required: true },
  },
}

export const search: Section = {
  keys: {
    text: { about: 'What to look for, in any letter case.', ...TEMPLATE, required: true },
    in: { about: 'The fields to look in.', ...NAMES, required: true },
  },
}

const carrier = (about: string, example: string): Key => ({
  about,
  schema: { type: 'string' },
  rule: [(value) => isText(value) && /^[\w!#$%&'*+.^`|~-]+$/.test(value), `a name such as ${example}`],
})

export const auth: Section = {
  keys: {
    store: storeName('The store of the users.'),
    cookie: carrier('The cookie that holds the token.', 'session'),
    header: carrier('The header that holds the token, after any scheme word.', 'authorization'),
    scheme: carrier('The word that "entente verify" sends before the token. By default Bearer.', 'Token'),
    allow: conditions('The fields that the user must have, or else the request is forbidden.'),
    optional: { about: 'A request with no user is answered too.', ...FLAG },
  },
}

export const AUTH: Key = {
  about:
    'Who may ask. It adds to the "auth" of the namespace. false lets anybody in, and with optional the user may be null.',
  schema: { anyOf: [ref('auth'), { enum: [true, false, 'optional'] }] },
  rule: [
    (value) => isFields(value) || typeof value === 'boolean' || value === 'optional',
    '{ store, cookie }, { store, header }, false or "optional"',
  ],
  holds: 'auth',
}
