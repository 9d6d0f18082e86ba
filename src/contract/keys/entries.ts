/** The keys of agreements, namespaces and stores. */
import { type Fields, isFields, isText } from '../../values/json.ts'
import { FAILURES } from '../model.ts'
import { milliseconds } from '../scalars.ts'
import { AUTH } from './auth.ts'
import { request } from './request.ts'
import { FLAG, type Key, NAMES, objectOf, oneOrMany, ref, type Section, TEXT } from './section.ts'

const OVERLAY = { anyOf: [ref('overlay'), ref('fileName'), { type: 'null' }] }

/** What any entry may have. */
export const DESCRIBED: Section['keys'] = {
  title: { about: 'A short name, for the panel and the reference page.', ...TEXT },
  description: { about: 'Markdown, for the reference page.', ...TEXT },
  tags: { about: 'The option "tags" chooses agreements by these. The reference page groups by the first.', ...NAMES },
}

export const SCENARIOS: Omit<Key, 'about'> = {
  schema: { ...objectOf(OVERLAY), propertyNames: { pattern: '^[^,]*[^,\\s][^,]*$' } },
  rule: [isFields, 'an object of names and overlays'],
  holdsNamed: 'overlay',
}

export const agreement: Section = {
  about: 'A request and its answer.',
  needsOneOf: ['response', 'action'],
  keys: {
    id: { about: 'Its name in mock.pin, mock.override and mock.calls. By default the method and the path.', ...TEXT },
    ...DESCRIBED,
    imported: {
      about: 'No person wrote it, so "entente verify" does not take it as consent to send a write.',
      ...FLAG,
    },
    request: {
      about: 'Which requests it answers, or the name of a file that says so.',
      schema: { anyOf: [ref('fileName'), ref('request')] },
      rule: [isFields, 'an object with a path'],
      required: true,
      file: true,
      holds: 'request',
    },
    response: {
      about: 'What it answers, or the name of a file that says so.',
      schema: { anyOf: [ref('fileName'), ref('response'), { type: 'null' }] },
      rule: [(value) => isFields(value) || typeof value === 'function', 'an object such as { status, body }'],
      holds: 'response',
    },
    action: {
      about: 'What it does to a store, or a list of such steps. The response can then use the records.',
      schema: oneOrMany(ref('action')),
      rule: [
        (value) => [value].flat().every(isFields) && [value].flat().length > 0,
        'an object such as { list: posts }, or a list of those',
      ],
      holds: 'action',
    },
    auth: AUTH,
    failures: {
      about: 'For each failure, the scenario that answers it. By default that is the scenario of the same name.',
      schema: { ...objectOf(TEXT.schema as Fields), propertyNames: { enum: Object.keys(FAILURES) } },
      rule: [isFields, 'an object such as { missing: not-found }'],
    },
    scenarios: { about: 'Named variations of the answer. Each is an overlay.', ...SCENARIOS },
    sequence: {
      about: 'One overlay per hit.',
      schema: { type: 'array', items: OVERLAY },
      rule: [Array.isArray, 'a list of overlays, one per hit'],
      holds: 'overlay',
    },
    repeat: {
      about: 'What follows the last step of "sequence".',
      schema: { enum: ['last', 'cycle'], default: 'last' },
      rule: [(value) => value === 'cycle' || value === 'last', '"cycle" or "last"'],
    },
    quota: {
      about: 'Past the limit, the answer is a 429 with Retry-After.',
      schema: ref('quota'),
      rule: [
        (value) =>
          isFields(value) && /^\d+$/.test(String(value.limit)) && milliseconds(value.per) > 0 && isText(value.by ?? ''),
        '{ limit: 5, per: 1m }, with an optional header name in "by"',
      ],
      holds: 'quota',
    },
  },
}

export const quota: Section = {
  keys: {
    limit: {
      about: 'How many requests are answered in each period.',
      schema: { type: 'integer', minimum: 0 },
      required: true,
    },
    per: {
      about: 'The period: milliseconds, or a text such as 30s, 1m, 2h or 1d.',
      schema: ref('duration'),
      required: true,
    },
    by: { about: 'A header. Each of its values has a quota of its own.', schema: { type: 'string' } },
  },
}

export const namespace: Section = {
  about: 'Gives its entries a path prefix, a host, tags, scenarios and sign-in.',
  keys: {
    namespace: {
      about: 'A path prefix, such as /api/v2.',
      schema: { type: 'string' },
      rule: [isText, 'a path prefix such as /api/v2'],
    },
    host: request.keys.host as Key,
    ...DESCRIBED,
    auth: AUTH,
    scenarios: {
      about: 'Scenarios that each of its agreements has, unless it has its own of that name.',
      ...SCENARIOS,
    },
    contracts: { about: 'Its entries. Namespaces nest.', schema: ref('contracts'), required: true, holds: 'contracts' },
  },
}

export const store: Section = {
  about: 'Records with no routes. An agreement reads and writes them with "action".',
  keys: {
    store: {
      about: 'Its name, fields and first records.',
      schema: ref('storeOptions'),
      rule: [isFields, 'an object such as { name, fields }'],
      required: true,
      holds: 'storeOptions',
    },
    ...DESCRIBED,
  },
}
