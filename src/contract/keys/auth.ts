/** The keys of `auth`. */
import { isFields, isText } from '../../values/json.ts'
import { FLAG, type Key, ref, type Section } from './section.ts'
import { conditions, storeName } from './stores.ts'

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
    storage: {
      about: 'The key of localStorage under which the app keeps its token.',
      schema: { type: 'string' },
      rule: [(value) => isText(value) && !!value, 'a key such as access_token'],
    },
    allow: conditions('The fields that the user must have, or else the request is forbidden.'),
    lenient: { about: "Until the app signs out, a request with no token of the mock's is the first user's.", ...FLAG },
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
