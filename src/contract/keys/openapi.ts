/** The keys of an `openapi` entry, which the loader expands. */
import { isFields, isText } from '../../values/json.ts'
import { agreement } from './entries.ts'
import { request } from './request.ts'
import { FLAG, type Key, objectOf, ref, type Section } from './section.ts'

export const openapi: Section = {
  about: 'Answers from an OpenAPI description, which is read at each load.',
  keys: {
    openapi: {
      about: "The description's file.",
      schema: { type: 'string' },
      rule: [isText, 'the name of a file, such as ./openapi.yaml'],
      required: true,
    },
    base: {
      about: "The start of each path, in place of the first server's.",
      schema: { type: 'string' },
      rule: [(value) => isText(value) && /^(\/|$|https?:)/.test(value), 'a path, such as /api'],
    },
    state: { about: 'With false, writes are not remembered.', ...FLAG },
    enforce: { about: 'Refuses requests with no token, unknown users and unknown ids, as the backend would.', ...FLAG },
    auth: {
      about: 'Keys to lay over the inferred sign-in, such as "storage". With false, nobody is asked for a token.',
      schema: { anyOf: [ref('auth'), { const: false }] },
      rule: [(value) => isFields(value) || value === false, 'the keys of "auth", or false'],
    },
    stores: {
      about: 'Keys of a store, for the name of one that was inferred.',
      schema: objectOf({ type: 'object' }),
      rule: [isFields, 'an object whose keys are stores'],
    },
    operations: {
      about: 'Keys of an agreement, for an operationId or for a method and path such as "GET /orders/{id}".',
      schema: objectOf(ref('openapiOperation')),
      rule: [isFields, 'an object whose keys are operations'],
    },
  },
}

/** An agreement for an operation that a schema describes. It needs no request, and may patch what is generated. */
export function describedOperation(about: string, requestKey: Key): Section {
  const schema = { anyOf: [ref('fileName'), ref('overlay'), { type: 'null' }] }
  const response = { ...(agreement.keys.response as Key), schema }
  return { about, keys: { ...agreement.keys, request: requestKey, response } }
}

export const openapiOperation: Section = describedOperation('What is added to one operation.', {
  about: "Keys of a request, in place of the description's.",
  schema: ref('openapiRequest'),
})

export const openapiRequest: Section = {
  keys: { ...request.keys, path: { ...(request.keys.path as Key), required: false } },
}
