/** An agreement, its overlays and a request become status, headers and bytes. */

import { type Base, renderBody, schemaOf, valuesOf } from '../catalogue/body.ts'
import { fails, type MergedOverlay } from '../catalogue/overlay.ts'
import { protocolOf } from '../catalogue/protocols.ts'
import { type AgreementModel, usesStore } from '../contract/model.ts'
import { statusOf } from '../contract/scalars.ts'
import type { FileBody } from '../contract/types.ts'
import { encodeBody } from '../http/encode.ts'
import type { Reply } from '../http/exchange.ts'
import { BODILESS, FRAMING } from '../http/exchange.ts'
import { isJsonType } from '../http/media-type.ts'
import { isStream } from '../http/stream.ts'
import type { Difference } from '../values/difference.ts'
import { asText, canonical, copy, type Fields, listOf, lowerKeys, mapFields, show } from '../values/json.ts'
import { library } from '../values/lazy.ts'
import type { RequestRecords } from '../values/record-access.ts'
import { render } from '../values/template/compile.ts'
import type { MockRequest, Scope } from '../values/template/scope.ts'

/** A request with the agreement that answers it. */
export interface Match {
  agreement: AgreementModel
  request: MockRequest
  bound: Fields
  seed: number | string
  hit: number
  /** In place of the clock. */
  now?: number
  defaultHeaders?: Record<string, string>
  records?: RequestRecords
}

export interface Rendered {
  reply: Reply
  /** The body before it became text. */
  value: unknown
  breaches: Difference[]
  scope: Scope
}

const JSON_TYPE = 'application/json; charset=utf-8'

const decoded = new WeakMap<FileBody, Uint8Array<ArrayBuffer>>()

export function bytesOf(file: FileBody): Uint8Array<ArrayBuffer> {
  let bytes = decoded.get(file)
  if (!bytes) {
    const text = atob(file.base64)
    bytes = new Uint8Array(text.length)
    for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at)
    decoded.set(file, bytes)
  }
  return bytes
}

/** Percent-encodes what a header cannot hold, so that a line break never splits one. */
export function headerText(value: unknown): string {
  return asText(value).replace(/[^\t -~]+/g, (text) =>
    [...new TextEncoder().encode(text)].map((byte) => `%${byte.toString(16).padStart(2, '0').toUpperCase()}`).join(''),
  )
}

export function scopeOf(
  { agreement, request, bound, seed, hit, now, records }: Match,
  base: Base,
  over: MergedOverlay,
): Scope {
  let key: string | undefined
  const scope: Scope = {
    request,
    values: bound,
    boundNames: usesStore(agreement) ? Object.keys(bound) : undefined,
    funcs: over.funcs ?? base.funcs,
    hit,
    records,
    now,
    seed: () => (key ??= canonical([String(seed), agreement.id, request.path, request.query, request.body])),
  }
  scope.values = valuesOf(agreement, base, over, bound, scope)
  return scope
}

function encode(value: unknown, type: string): NonNullable<Reply['body']> {
  if (isStream(value)) return value
  if (ArrayBuffer.isView(value)) return new Uint8Array(value.buffer as ArrayBuffer, value.byteOffset, value.byteLength)
  return encodeBody(value === undefined ? '' : value, type)
}

/** The response with what the agreement's protocol adds for this request. */
export const responseFor = ({ agreement, request }: Match, base: Base, over: MergedOverlay): Base =>
  protocolOf(agreement)?.complete(base, agreement, request, over) ?? base

export function renderReply(match: Match, base: Base, over: MergedOverlay): Rendered {
  const scope = scopeOf(match, base, over)
  const written = render(over.status ?? base.status ?? 200, scope, 'status')
  const status = statusOf(written)
  if (!status) throw new Error(`its status came out as ${show(written)}, which is not from 200 to 599`)
  const bodiless = BODILESS.includes(status)
  const file = over.replaced ? over.file : base.file
  const value = bodiless ? undefined : file ? bytesOf(file) : renderBody(match.agreement, base, over, scope)

  const own = (base.rendered ? base.headers : render(base.headers, scope, 'headers')) as Fields | undefined
  const headers: Fields = { 'content-type': JSON_TYPE, ...lowerKeys(match.defaultHeaders), ...own }
  if (fails(over)) delete headers['set-cookie']
  if (file && (over.file || !own?.['content-type'])) headers['content-type'] = file.type
  else if (typeof over.body === 'object' && !isJsonType(String(headers['content-type'])))
    headers['content-type'] = JSON_TYPE
  if (file) headers['accept-ranges'] ??= 'bytes'
  // A patch that sets the list would otherwise leave the store's total beside it.
  if (
    base.headers?.['x-total-count'] === '{:total}' &&
    match.agreement.action &&
    over.edits.length &&
    Array.isArray(value)
  )
    headers['x-total-count'] = value.length
  const all = mapFields({ ...headers, ...(render(over.headers, scope, 'headers') as Fields) }, listOf)
  const isHead = match.request.method === 'HEAD'
  // An agreement that is written for HEAD may describe a body that it does not have.
  const describes = isHead && match.agreement.request.methods.includes('HEAD')
  if (bodiless) delete all['content-type']
  if (!describes) for (const name of FRAMING) delete all[name]

  const isChecked = !(bodiless || file || isStream(value) || over.unchecked || base.unchecked)
  const schema = isChecked ? schemaOf(base, over) : undefined
  const check = isChecked ? base.check : undefined
  const { verbatim, encoded }: Base = over.replaced || over.edits.length ? {} : base
  return {
    reply: {
      status,
      ...(encoded && !bodiless && { encoded }),
      // Only a function's Response has a status text that is sent. A written one is accepted and ignored.
      statusText: base.rendered && !over.status ? base.statusText : undefined,
      headers: Object.entries(all).flatMap(([name, texts]) =>
        texts.map((text): [string, string] => [name, headerText(text)]),
      ),
      body:
        bodiless || (describes && value === undefined)
          ? null
          : (verbatim ?? encode(value, String(all['content-type']))),
    },
    value: isHead ? undefined : value,
    breaches:
      schema === undefined ? (check?.(value, 'body') ?? []) : library('schema').validate(schema, copy(value), 'body'),
    scope,
  }
}
