/** The keys of a resource, in both of its forms: with records, and with fixed answers. */

import { VERBS as ACTIONS } from '../../records/steps/step.ts'
import { isText, listOf } from '../../values/json.ts'
import { AUTH } from './auth.ts'
import { DESCRIBED, SCENARIOS } from './entries.ts'
import { request } from './request.ts'
import { response } from './response.ts'
import { type Key, oneOrMany, ref, type Section, TEMPLATE, TEXT } from './section.ts'
import { RECORD_KEYS } from './stores.ts'

export const VERBS: string[] = ['get', 'post', 'put', 'patch', 'delete', 'head']

const COLLECTIONS = { schema: oneOrMany({ anyOf: [{ type: 'string' }, ref('collection')] }), holds: 'collection' }

export const resource: Section = {
  about: 'A working REST collection.',
  keys: {
    resource: { about: 'The collection, or only its name.', ...COLLECTIONS, required: true },
    host: request.keys.host as Key,
    ...DESCRIBED,
    auth: AUTH,
    scenarios: { about: 'Named variations, which apply to every operation of the resource.', ...SCENARIOS },
  },
}

const fixedAnswers = (verb: string): Key => ({
  about: `Fixed answers to ${verb.toUpperCase()}. A resource with fixed answers keeps no state.`,
  schema: oneOrMany(ref('answer')),
  holds: 'answer',
})

export const collection: Section = {
  keys: {
    name: {
      about: 'Its path and the name of its store, such as todos.',
      schema: { type: 'string', pattern: '[^/\\s]' },
      rule: [(value) => isText(value) && /[^/\s]/.test(value), 'a name such as todos'],
      required: true,
    },
    ...RECORD_KEYS,
    only: {
      about: 'The actions that it offers. By default all five.',
      schema: oneOrMany({ enum: ACTIONS }),
      rule: [
        (value) => listOf(value).every((name) => ACTIONS.includes(name as never)),
        `some of ${ACTIONS.join(', ')}`,
      ],
    },
    key: {
      about: 'On a nested resource: the field that names its parent, such as postId.',
      schema: { type: 'string', pattern: '^\\w+$' },
      rule: [(value) => isText(value) && /^\w+$/.test(value) && value !== 'id', 'a name such as postId'],
    },
    resource: { about: 'Collections below each record.', ...COLLECTIONS },
    id: { about: 'On a nested resource with fixed answers: the id of the parent, or "*" for any.', ...TEXT },
    ...Object.fromEntries(VERBS.map((verb) => [verb, fixedAnswers(verb)])),
  },
}

export const answer: Section = {
  keys: {
    id: { about: 'The id of a record, or "*" for any. None means the collection.', ...TEXT },
    request: { about: 'What the request must have.', schema: ref('answerRequest'), holds: 'answerRequest' },
    response: { about: 'The answer.', schema: ref('answerResponse'), holds: 'answerResponse' },
  },
}

const conditions = (what: string): Key => ({
  about: `${what} that the request must have. Each is a text, or one of match, startsWith, endsWith, contain and exist.`,
  schema: { type: 'object' },
})

export const answerRequest: Section = {
  keys: {
    headers: conditions('Headers'),
    queries: conditions('Query keys'),
    query: conditions('Query keys'),
    cookies: conditions('Cookies'),
    forms: conditions('Form fields'),
    json: { about: 'Fields that the JSON body must have.', ...TEMPLATE },
    text: { about: 'The body as text, or a condition on it.', schema: {} },
    body: request.keys.body as Key,
    values: request.keys.values as Key,
    schema: request.keys.schema as Key,
  },
}

const ANSWERS = { schema: { type: 'array', items: ref('answerResponse') }, holds: 'answerResponse' }

export const answerResponse: Section = {
  keys: {
    ...response.keys,
    json: { about: 'The body, sent as JSON.', ...TEMPLATE },
    text: { about: 'The body, sent as text.', ...TEXT },
    cookies: { about: 'Cookies to set.', schema: { type: 'object' } },
    latency: { about: 'Milliseconds, or { duration, unit }.', schema: { type: ['number', 'object'] } },
    seq: { about: 'One answer per hit. It stays on the last.', ...ANSWERS },
    cycle: { about: 'One answer per hit. After the last comes the first.', ...ANSWERS },
  },
}
