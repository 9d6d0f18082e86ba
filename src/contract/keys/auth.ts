/** The keys of `auth`. */
import { type Fields, isFields, isText, own } from '../../values/json.ts'
import { FLAG, type Key, ref, type Section } from './section.ts'
import { conditions, storeName } from './stores.ts'

const carrier = (about: string, example: string): Key => ({
  about,
  schema: { type: 'string' },
  rule: [(value) => isText(value) && /^[\w!#$%&'*+.^`|~-]+$/.test(value), `a name such as ${example}`],
})

const PLACES = ['header', 'cookie', 'query', 'field']

const isPlace = (place: unknown): boolean =>
  isFields(place) && PLACES.includes(Object.keys(place).join()) && Object.values(place).every(isText)

const textsNamed = (names: string[]): Fields => ({
  type: 'object',
  properties: Object.fromEntries(names.map((name) => [name, { type: 'string' }])),
  additionalProperties: false,
})

export const auth: Section = {
  keys: {
    store: storeName('The store of the users.'),
    cookie: carrier('The cookie that holds the token.', 'session'),
    header: carrier('The header that holds the token, after any scheme word.', 'authorization'),
    scheme: carrier('The word that "entente verify" sends before the token. By default Bearer.', 'Token'),
    storage: {
      about: 'The key of localStorage under which the app keeps its token.',
      schema: { type: 'string' },
      rule: [(value) => isText(value) && !!value, 'a key such as access_token'],
    },
    allow: conditions('The fields that the user must have, or else the request is forbidden.'),
    lenient: { about: "Until the app signs out, a request with no token of the mock's is the first user's.", ...FLAG },
    places: {
      about: 'Further places in which a request may have its token. A "field" is one of its body.',
      schema: { type: 'array', items: { ...textsNamed(PLACES), minProperties: 1, maxProperties: 1 } },
      rule: [(value) => Array.isArray(value) && value.every(isPlace), 'a list such as [{ query: api_key }]'],
    },
    basic: {
      about: 'The fields of a user against which "Authorization: Basic" is held.',
      schema: { ...textsNamed(['name', 'password']), required: ['name', 'password'] },
      rule: [
        (value) => isText(own(value, 'name')) && isText(own(value, 'password')),
        '{ name, password }, each with the name of a field',
      ],
    },
    anyToken: { about: "A credential that the mock did not give, such as an API key, is the first user's.", ...FLAG },
    signsOut: {
      about: 'A success signs the app out. By default that is so for a path such as /logout, or a cleared cookie.',
      ...FLAG,
    },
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
