/** The keys of a response, and of an overlay that varies one. */
import { isFields, isText } from '../../values/json.ts'
import { isMatcher } from '../../values/matchers/define.ts'
import { hasPlaceholder } from '../../values/template/placeholder.ts'
import { delayOf, statusOf } from '../scalars.ts'
import { FLAG, HEADERS, NAMES, objectOf, ref, SCHEMA, type Section, TEMPLATE, TEMPLATES } from './section.ts'
import { STREAM_KEYS } from './stream.ts'

export const response: Section = {
  keys: {
    status: {
      about: 'From 200 to 599, a placeholder or a matcher.',
      schema: {
        default: 200,
        anyOf: [
          { type: 'integer', minimum: 200, maximum: 599 },
          { type: 'string', pattern: '^\\s*[2-5]\\d\\d(\\s|$)|\\{\\w*:.+\\}' },
          ref('matcher'),
        ],
      },
      rule: [
        (value) => !!statusOf(value) || hasPlaceholder(value) || isMatcher(value),
        'a number from 200 to 599, or a placeholder',
      ],
      template: true,
    },
    statusText: { about: 'Accepted for older contracts, and not sent.', schema: { type: 'string' } },
    headers: { about: 'Headers to send. A list repeats the header.', ...HEADERS },
    body: { about: 'Any data. Placeholders such as {:id} are filled, and matchers make values.', ...TEMPLATE },
    values: { about: 'Values for the placeholders that the request does not bind.', ...TEMPLATES },
    schema: {
      about: 'The JSON Schema of the body, or the name of its file. With no "body", one is generated from it.',
      ...SCHEMA,
    },
    known: { about: 'Parts of a body that is generated from "schema". The schema supplies the rest.', ...TEMPLATE },
    patch: { about: 'Merged deeply into a body that is generated from "schema".', ...TEMPLATE, needs: 'schema' },
    funcs: {
      about: 'Operations for placeholders such as {sum:a,b}. Each names a file that exports a function.',
      schema: objectOf({ type: 'string' }),
      rule: [
        (value) => isFields(value) && Object.values(value).every((func) => typeof func === 'function'),
        'an object of functions',
      ],
      file: true,
    },
    notify: {
      about: 'Emits an event, which mock.on hears, once this has answered.',
      schema: ref('notify'),
      rule: [isFields, '{ event, body }'],
      template: true,
      holds: 'notify',
    },
    file: {
      about: 'A file to send as the body, byte for byte.',
      schema: { type: 'string' },
      rule: [(value) => isFields(value) && isText(value.base64), 'the name of a file'],
      file: true,
    },
    ...STREAM_KEYS,
    delay: {
      about: 'Milliseconds, a text such as 2s, a range such as [200, 800], or "forever".',
      schema: {
        anyOf: [
          ref('duration'),
          { type: 'array', items: ref('duration'), minItems: 1, maxItems: 2 },
          { const: 'forever' },
        ],
      },
      rule: [
        (value) => delayOf(value) !== undefined,
        'milliseconds, a time such as 2s, a range such as [200, 800], or "forever"',
      ],
    },
    fault: {
      about: 'Fails as a lost connection does.',
      schema: { enum: ['network'] },
      rule: [(value) => value === 'network', '"network"'],
    },
    activate: { about: 'Scenarios to switch on once this has answered.', ...NAMES },
    deactivate: { about: 'Scenarios to switch off once this has answered.', ...NAMES },
    live: { about: 'Sends the request to the real backend.', ...FLAG },
    unchecked: { about: 'Says that breaking the agreement is meant.', ...FLAG },
  },
}

export const overlay: Section = {
  about: 'A variation of the answer. "headers" and "values" merge, and the other keys replace.',
  keys: {
    ...response.keys,
    patch: {
      about:
        'Merged deeply into the rendered body. A list sets the list, and each object in it is merged over the first item.',
      ...TEMPLATE,
    },
  },
}

export const notify: Section = {
  keys: {
    event: { about: 'The name of the event.', schema: { type: 'string', default: 'message' } },
    body: { about: 'What the listener gets.', ...TEMPLATE },
  },
}
