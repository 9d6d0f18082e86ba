import { AGREEMENT_RULES, REQUEST_RULES } from '../contract/agreement.ts'
import { kindOf } from '../contract/entries.ts'
import { VERBS } from '../contract/explicit-resource.ts'
import { below, type Report } from '../contract/fault.ts'
import { LAYER_RULES } from '../contract/layer.ts'
import { NAMESPACE_RULES } from '../contract/normalise.ts'
import { RESOURCE_RULES } from '../contract/resource.ts'
import { isFields, listOf, own } from '../values/json.ts'
import { isKnown, ruleOf } from '../values/matchers/rules.ts'
import { isMatcher } from '../values/matchers/types.ts'
import { suggest } from '../values/suggest.ts'
import { walk } from '../values/template/walk.ts'

const RESPONSE = [...Object.keys(LAYER_RULES), 'body', 'statusText']
export const KEYS = {
  agreement: Object.keys(AGREEMENT_RULES),
  namespace: [...Object.keys(NAMESPACE_RULES), 'contracts', 'title', 'description'],
  resource: ['resource', 'scenarios', 'host', 'tags', 'title', 'description'],
  collection: [...Object.keys(RESOURCE_RULES), ...VERBS, 'resource', 'id'],
  request: [...Object.keys(REQUEST_RULES), 'body'],
  overlay: [...RESPONSE, 'patch'],
  answer: ['id', 'request', 'response'],
  answerRequest: ['headers', 'queries', 'query', 'cookies', 'forms', 'json', 'text', 'body', 'values', 'schema'],
  answerResponse: [...RESPONSE, 'json', 'text', 'cookies', 'latency', 'seq', 'cycle'],
}

/** Names that are free for notes, YAML anchors and editors. */
const FREE = /^(x-|[_.$])/

function unknownKeys(holder: unknown, known: string[], warn: Report): void {
  for (const key of isFields(holder) ? Object.keys(holder) : []) {
    if (!known.includes(key) && !FREE.test(key))
      warn([key], `"${key}" is no key here, so it is ignored.`, suggest(key, known))
  }
}

function lintCollection(collection: unknown, warn: Report): void {
  if (Array.isArray(collection)) for (const [at, item] of collection.entries()) lintCollection(item, below(warn, at))
  if (!isFields(collection)) return
  unknownKeys(collection, KEYS.collection, warn)
  lintCollection(collection.resource, below(warn, 'resource'))
  for (const verb of VERBS) {
    for (const [at, answer] of listOf(collection[verb]).entries()) {
      unknownKeys(answer, KEYS.answer, below(warn, verb, at))
      unknownKeys(own(answer, 'request'), KEYS.answerRequest, below(warn, verb, at, 'request'))
      unknownKeys(own(answer, 'response'), KEYS.answerResponse, below(warn, verb, at, 'response'))
    }
  }
}

export function lintKeys(entry: unknown, warn: Report): void {
  const kind = isFields(entry) && kindOf(entry)
  if (!kind) return
  unknownKeys(entry, KEYS[kind], warn)
  if (kind === 'namespace') {
    for (const [at, inner] of listOf(entry.contracts).entries()) lintKeys(inner, below(warn, 'contracts', at))
    return
  }
  if (kind === 'resource') lintCollection(entry.resource, below(warn, 'resource'))
  unknownKeys(entry.request, KEYS.request, below(warn, 'request'))
  unknownKeys(entry.response, RESPONSE, below(warn, 'response'))
  unknownKeys(entry.quota, ['limit', 'per', 'by'], below(warn, 'quota'))
  for (const part of ['scenarios', 'sequence']) {
    for (const [name, overlay] of Object.entries(entry[part] ?? {}))
      unknownKeys(overlay, KEYS.overlay, below(warn, part, name))
  }
  const withoutSchema = (half: unknown): unknown => (isFields(half) ? { ...half, schema: undefined } : half)
  walk({ ...entry, request: withoutSchema(entry.request), response: withoutSchema(entry.response) }, (value, path) => {
    if (isMatcher(value) && isKnown(value) && !value.partial)
      unknownKeys(value, ruleOf(value).keys, below(warn, ...path))
  })
  const [, name] = /\/\{(\w+)\}/.exec(String(own(entry.request, 'path'))) ?? []
  if (name) warn(['request', 'path'], `"{${name}}" in a path is no parameter.`, `Write :${name}`)
}
