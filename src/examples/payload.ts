/** Turns an example body into what a client would send. */
import { lookup } from 'mrmime'
import { encodeBody } from '../http/encode.ts'
import { nestForm } from '../http/form.ts'
import { isFormType, isJsonType, mediaType } from '../http/media-type.ts'
import { type Part, writeMultipart } from '../http/multipart.ts'
import { copy, type Fields, isFields, isText, stringify } from '../values/json.ts'
import { hash } from '../values/random.ts'
import { type ExampleFile, exampleFile } from './file.ts'

/** A part with a `type` holds JSON. */
export type FormPart = { name: string; text: string; type?: string } | { name: string; file: ExampleFile }

export interface Payload {
  type: string
  /** Text is UTF-8. */
  content: string | Uint8Array<ArrayBuffer>
  /** As the mock reads it back: a form has only texts. */
  read: unknown
  /** The parts of a multipart form. */
  parts?: FormPart[]
}

const isScalar = (value: unknown): boolean => typeof value !== 'object' || value === null

/** A file is written as the mock shows one, with a media type or a name that gives one. */
const isFile = (value: unknown): value is Fields =>
  isFields(value) &&
  Object.keys(value).every((key) => ['name', 'type', 'size'].includes(key)) &&
  (/^\w+\/[\w.+-]+$/.test(String(value.type)) || (/\.\w+$/.test(String(value.name)) && !!lookup(String(value.name))))

/** `{ user: { name } }` as `user[name]`. A list of plain values repeats its key, and null is left out. */
export function formFields(value: unknown, name = '', isLeaf = isScalar): [name: string, value: unknown][] {
  if (value == null) return []
  if (name && isLeaf(value)) return [[name, value]]
  if (name && Array.isArray(value) && value.every(isLeaf))
    return value.flatMap((item) => formFields(item, name, isLeaf))
  return Object.entries(value).flatMap(([key, item]) => formFields(item, name ? `${name}[${key}]` : key, isLeaf))
}

function partsOf(form: unknown, inJson: (name: string) => boolean): FormPart[] {
  const isLeaf = (value: unknown): boolean => isScalar(value) || isFile(value)
  return Object.entries(form ?? {}).flatMap(([key, value]): FormPart[] => {
    const fields = formFields(value, key, isLeaf)
    const isNested = fields.some(([name]) => name !== key) && !fields.some(([, leaf]) => isFile(leaf))
    if (isNested && inJson(key)) return [{ name: key, text: stringify(value), type: 'application/json' }]
    return fields.map(([name, leaf]) =>
      isFile(leaf) ? { name, file: exampleFile(name, leaf) } : { name, text: String(leaf) },
    )
  })
}

function written(part: FormPart): Part {
  const { name } = part
  if (!('file' in part)) return { name, content: part.text, type: part.type }
  return { name, content: part.file.bytes, filename: part.file.name, type: part.file.type }
}

/** One type in place of a range, such as `image/*`. */
const concrete = (type: string): string =>
  type
    .replace(/^image\/\*/, 'image/png')
    .replace(/^text\/\*/, 'text/plain')
    .replace(/^[\w*]+\/\*/, (range) => (range[0] === '*' ? 'application/json' : `${range.slice(0, -1)}octet-stream`))

/**
 * With no `declared` type, text is text, and all else is JSON. `inJson` names the
 * fields of a multipart form whose objects go as JSON, and not as nested keys.
 */
export function payloadOf(value: unknown, declared: string | undefined, inJson: (name: string) => boolean): Payload {
  const type = concrete(declared ?? (isText(value) ? 'text/plain; charset=utf-8' : 'application/json'))
  if (!isFormType(type) || isScalar(value)) {
    const content = isText(value) && isJsonType(type) ? stringify(value) : encodeBody(value, type)
    return { type, content, read: isJsonType(type) ? copy(value) : isText(content) ? content : value }
  }
  if (mediaType(type) !== 'multipart/form-data') {
    const fields = formFields(value).map(([name, leaf]): [string, string] => [name, String(leaf)])
    return { type, content: String(new URLSearchParams(fields)), read: fields.length ? nestForm(fields) : undefined }
  }
  const parts = partsOf(value, inJson)
  const boundary = `entente-${hash(stringify(value))}`
  const shown = ({ name, type, bytes }: ExampleFile): Fields => ({ name, type, size: bytes.length })
  const read = nestForm(parts.map((part) => [part.name, 'file' in part ? shown(part.file) : part.text] as const))
  return {
    type: `multipart/form-data; boundary=${boundary}`,
    content: writeMultipart(parts.map(written), boundary),
    read,
    parts,
  }
}
