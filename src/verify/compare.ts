/** One real answer against one agreement. */

import { bodyShape } from '../catalogue/bindings.ts'
import { schemaOf } from '../catalogue/body.ts'
import { exampleScope, namesFromText } from '../catalogue/dry-run.ts'
import { withResultSchema } from '../catalogue/graphql/operation.ts'
import { applyPatch, isSuccess, type MergedOverlay } from '../catalogue/overlay.ts'
import { type AgreementModel, STAND_IN_COOKIE } from '../contract/model.ts'
import { BODILESS, FRAMING, headerOf } from '../http/exchange.ts'
import { readJson } from '../http/json-body.ts'
import { encodingOf, isJsonLinesType, isJsonType, mediaType } from '../http/media-type.ts'
import { bytesOf, headerText } from '../mock/reply.ts'
import type { Difference } from '../values/difference.ts'
import { differs, plainDifference } from '../values/difference.ts'
import { type Fields, isFields, listOf, own, show } from '../values/json.ts'
import { library } from '../values/lazy.ts'
import { LimitError } from '../values/limits.ts'
import { isMatcher } from '../values/matchers/define.ts'
import { compile, render } from '../values/template/compile.ts'
import type { MockRequest } from '../values/template/scope.ts'
import type { Check } from '../values/template/template.ts'
import { unexpectedErrors } from './graphql.ts'
import type { Conversation } from './streams/conversation.ts'

export interface Observed {
  status: number
  headers: [string, string][]
  bytes: Uint8Array
  /** Absent when the bytes are no text in their charset. */
  text?: string
  /** JSON as a value, anything else as text. */
  body: unknown
  /** In place of a body, for a stream or a socket that is still open. Whoever gets it must close it. */
  stream?: Conversation
  /** Why a body that claims to be JSON is not. */
  malformed?: string
}

export interface Comparison {
  /** What was sent. Without it, values that follow from the request are held to their types alone. */
  request?: MockRequest
  /** What that request bound to placeholders. */
  bound?: Fields
  /** `shape` takes a literal as an example of its type. `drift` does too, and leaves out headers, which a page cannot all see. */
  mode: 'exact' | 'shape' | 'drift'
}

export function observed(status: number, headers: [string, string][], bytes: Uint8Array): Observed {
  const answer: Observed = { status, headers, bytes, body: undefined }
  try {
    const encoding = encodingOf(headerOf(answer, 'content-type') ?? '')
    answer.body = answer.text = new TextDecoder(encoding, { fatal: true }).decode(bytes)
    if (answer.text && isJsonType(headerOf(answer, 'content-type'))) answer.body = readJson(answer.text)
  } catch (error) {
    answer.malformed =
      error instanceof LimitError
        ? `JSON that may have ${error.message}, and has more`
        : `malformed JSON: ${show(answer.text ?? `${bytes.length} bytes`)}`
  }
  return answer
}

/** A patch as part of the template that it changes. */
function patched(template: unknown, patch: unknown): unknown {
  if (isMatcher(patch) || typeof patch !== 'object' || patch === null) return patch
  if (isMatcher(template)) {
    const inner =
      template.$is === 'list' ? [template.of] : (template.of ?? template.test ?? listOf(template.values).find(isFields))
    const merged = patched(inner, patch)
    return template.$is === 'like' ? { $is: 'like', of: merged } : merged
  }
  if (Array.isArray(patch)) return patch.map((item) => (isFields(item) ? patched(own(template, 0), item) : item))
  if (!isFields(template)) return patch
  return applyPatch(
    {},
    {
      ...template,
      ...Object.fromEntries(Object.entries(patch).map(([key, item]) => [key, patched(own(template, key), item)])),
    },
  )
}

function compareHeaders(declared: Fields, actual: Observed, check: Check): Difference[] {
  return Object.entries(declared).flatMap(([name, written]) => {
    const texts = actual.headers.filter(([key]) => key === name).map(([, text]) => text)
    const path = ['headers', name]
    if (name === 'set-cookie') {
      const names = listOf(written).map((cookie) => `${String(cookie).split('=', 1)[0]}=`)
      return names.flatMap((start) =>
        start === `${STAND_IN_COOKIE}=` || texts.some((text) => text.startsWith(start))
          ? []
          : differs(path, `the cookie ${start.slice(0, -1)}`, undefined),
      )
    }
    const text = texts.length ? texts.join(', ') : undefined
    if (written == null || FRAMING.includes(name)) return []
    if (name === 'content-type' && typeof written === 'string' && text && mediaType(written) === mediaType(text))
      return []
    const template = Array.isArray(written) ? written.join(', ') : written
    if (typeof template === 'string' && headerText(template) === text) return []
    return compile(template).check(text, path, {
      ...check,
      text: true,
      mode: name === 'content-type' ? 'exact' : check.mode,
    })
  })
}

/** The body in the form that a template has it: JSON may have been written as text, and data sent under another type. */
function readFor(template: unknown, { body, text = '' }: Observed, type: string): unknown {
  if (text === template) return text
  const wantsData =
    template != null && typeof template !== 'string' && compile(template).describe({ values: {} }).type !== 'string'
  if (isJsonType(type) || !wantsData) return body
  try {
    if (!isJsonLinesType(type)) return readJson(text)
    const lines = text.match(/.+/g)?.map((line) => readJson(line)) ?? []
    return compile(template).describe({ values: {} }).type === 'array' ? lines : lines[0]
  } catch {
    return body
  }
}

/** A field that the schema does not know breaks no client. */
const EXTRA_KEYWORDS = ['additionalProperties', 'unevaluatedProperties']

export function compareAnswer(
  agreement: AgreementModel,
  over: MergedOverlay,
  actual: Observed,
  { request, bound, mode }: Comparison,
): Difference[] {
  const response = withResultSchema(agreement.response, agreement, request)
  const exact = mode === 'exact'
  const scope = exampleScope(agreement, over)
  if (request) Object.assign(scope, { request, dry: false })
  // The examples say what type a placeholder has. What was bound is often that same value as text.
  scope.values = { ...bound, ...scope.values }
  const check: Check = {
    mode: exact ? 'exact' : 'shape',
    scope,
    sides: ['test'],
    fromText: namesFromText(agreement),
  }

  const written = over.status ?? response.status
  if (written !== undefined || !agreement.respond) {
    const wanted = isMatcher(written)
      ? written
      : Number(render(written ?? 200, { ...scope, values: { ...scope.values, ...bound } }))
    const found = Number.isNaN(wanted)
      ? []
      : compile(wanted).check(actual.status, ['status'], { ...check, mode: 'exact' })
    if (found.length) return found
  }
  const headers: Fields = {
    ...(isSuccess(over.status) === isSuccess(response.status) || !over.status ? response.headers : {}),
    ...over.headers,
  }
  const found = mode === 'drift' ? [] : compareHeaders(headers, actual, check)
  if (request?.method === 'HEAD' || BODILESS.includes(actual.status)) return found

  const type = headerOf(actual, 'content-type') ?? ''
  const file = over.replaced ? over.file : response.file
  if (file) {
    const bytes = bytesOf(file)
    const same = bytes.length === actual.bytes.length && bytes.every((byte, at) => byte === actual.bytes[at])
    if (exact && !same)
      found.push({
        field: 'body',
        expected: `the ${bytes.length} bytes of ${file.name ?? 'its file'}`,
        actual: `${actual.bytes.length} other bytes`,
      })
    if (!exact && mediaType(type) !== mediaType(String(headers['content-type'] ?? file.type)))
      found.push(...differs(['headers', 'content-type'], show(file.type), type))
    return found
  }

  const schema = over.unchecked || response.unchecked ? undefined : schemaOf(response, over)
  const template = over.edits.reduce(
    (body, { patch }) => (patch === undefined ? body : patched(body, patch)),
    bodyShape(agreement, over.replaced ? over : response),
  )
  const errors = agreement.request.graphql ? unexpectedErrors(template, actual.body) : []
  if (errors.length) return [...found, ...errors]
  if (schema === undefined && (template === undefined || template === '')) return found
  const wantsJson = isJsonType(String(headers['content-type'] ?? 'application/json'))
  if (wantsJson && (actual.malformed || !isJsonType(type) || !actual.text)) {
    const kind = /html/.test(type) ? 'HTML' : type || 'no Content-Type'
    const got = !actual.bytes.length
      ? 'an empty body'
      : isJsonType(type)
        ? actual.malformed
        : `${kind}: ${show(actual.text)}`
    // agreed sends a text body as JSON, and takes plain text from the backend as the same thing.
    if (typeof template !== 'string' || /html/.test(type) || isJsonType(type))
      return [...found, { field: 'body', expected: 'JSON', actual: String(got) }]
  }
  const breaches = schema === undefined ? [] : library('schema').validate(schema, actual.body, 'body')
  const bySchema = breaches
    .filter(({ keyword }) => (exact && !agreement.imported) || !EXTRA_KEYWORDS.includes(keyword))
    .map(plainDifference)
  // A schema knows which fields are optional or nullable, and an example does not.
  const schemaDecides =
    schema !== undefined && !library('schema').problem(schema) && (!exact || own(template, '$is') === 'like')
  const byBody =
    template === undefined || schemaDecides
      ? []
      : compile(template).check(readFor(template, actual, type), ['body'], check)
  return [...found, ...bySchema, ...byBody.filter(({ field }) => !bySchema.some((breach) => breach.field === field))]
}
