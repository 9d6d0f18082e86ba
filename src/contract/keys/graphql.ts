/** The keys of a `graphql` entry. */

import { isFields, isText, listOf, own } from '../../values/json.ts'
import { DESCRIBED, namespace } from './entries.ts'
import { describedOperation } from './openapi.ts'
import { request } from './request.ts'
import { FLAG, type Key, objectOf, oneOrMany, ref, type Section, TEMPLATES } from './section.ts'

/** GraphQL has braces or spaces, and the name of its file has an extension. */
export const isFileName = (value: unknown): value is string => isText(value) && /^[^{}\n]*\.[a-z\d]+$/i.test(value)

const isGraphql = (value: unknown): boolean =>
  listOf(value).every((one) =>
    isText(one) ? !isFileName(one) : isText(own(one, 'body')) || Array.isArray(own(one, 'definitions')),
  )

const SOURCE = { schema: oneOrMany({ type: 'string' }), file: true }

const keysOf = ({ keys }: Section, ...names: string[]): Section['keys'] =>
  Object.fromEntries(names.map((name) => [name, keys[name] as Key]))

export const graphql: Section = {
  about: 'A GraphQL endpoint, whose requests are matched by their operation.',
  keys: {
    graphql: {
      about: 'Its path, such as /graphql, or its URL.',
      schema: { type: 'string' },
      rule: [isText, 'a path such as /graphql'],
      required: true,
    },
    ...DESCRIBED,
    ...keysOf(namespace, 'host', 'auth', 'scenarios'),
    schema: {
      about: 'SDL, or files with SDL or an introspection result. With it, every valid operation is answered.',
      ...SOURCE,
      rule: [
        (value) => isGraphql(value) || !!(own(value, '__schema') ?? own(own(value, 'data'), '__schema')),
        'SDL or an introspection result',
      ],
    },
    fields: {
      about: 'Values in place of generated ones, for a field such as User.name or a scalar such as DateTime.',
      ...TEMPLATES,
      needs: 'schema',
    },
    stores: {
      about: 'Keys of a store, for the name of one that a type has, such as users for User.',
      schema: objectOf({ type: 'object' }),
      rule: [(value) => isFields(value) && Object.values(value).every(isFields), 'an object whose keys are stores'],
      needs: 'schema',
    },
    enforce: {
      about: 'Refuses unknown ids and users, and a mutation with no token, as the backend would.',
      ...FLAG,
      needs: 'schema',
    },
    operations: {
      about: 'For the name of each operation, an agreement or a list of them. The name is the id.',
      schema: objectOf({ anyOf: [oneOrMany(ref('graphqlOperation')), { type: 'null' }] }),
      rule: [isFields, 'an object whose keys are the names of operations'],
      holdsNamed: 'graphqlOperation',
    },
  },
}

export const graphqlOperation: Section = describedOperation('How one operation is answered.', {
  about: 'Which calls of the operation it answers.',
  schema: ref('graphqlRequest'),
  rule: [isFields, 'an object such as { variables }'],
  holds: 'graphqlRequest',
})

export const graphqlRequest: Section = {
  keys: {
    variables: { about: 'Variables that the call must have. They are matched as a body is.', ...TEMPLATES },
    document: {
      about: 'The operation, or its files. Answers are checked against it at load, and verify sends it.',
      ...SOURCE,
      rule: [isGraphql, 'a GraphQL document'],
    },
    ...keysOf(request, 'headers', 'query', 'cookies', 'values', 'when'),
  },
}
