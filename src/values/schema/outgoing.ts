/** Makes an example fit to send, by what its schema says beyond validation. */
import { isFields, isText, mapFields } from '../json.ts'
import { alternativesOf, schemasAt } from './alternatives.ts'
import { keywordOf, type Shape, suits } from './shape.ts'
import type { Schema } from './structure.ts'

/** The media type of a value that is a file. */
function fileTypeOf(shape: Shape): string | undefined {
  const type = keywordOf(shape, 'contentMediaType')
  if (isText(type)) return /json/.test(type) ? undefined : type.replace(/^image\/\*/, 'image/png')
  return keywordOf(shape, 'format') === 'binary' ? 'application/octet-stream' : undefined
}

/** Leaves out `readOnly` fields, unless they are required. With `uploads`, a binary text becomes `{ type }` of a file. */
export function outgoing(root: Schema, example: unknown, uploads: boolean): unknown {
  if (!isFields(root)) return example
  const visit = (schemas: unknown[], value: unknown): unknown => {
    const shape = alternativesOf(root, schemas).find(
      (one) => suits(one, value) && (!isFields(value) || [...one.required].every((key) => Object.hasOwn(value, key))),
    )
    if (!shape || !schemas.length) return value
    if (Array.isArray(value)) return value.map((item, at) => visit(schemasAt(shape, at), item))
    const type = uploads && isText(value) && fileTypeOf(shape)
    if (type) return { type }
    if (!isFields(value)) return value
    const isSent = ([key]: [string, unknown]): boolean =>
      shape.required.has(key) || !alternativesOf(root, schemasAt(shape, key)).every((one) => keywordOf(one, 'readOnly'))
    return mapFields(Object.fromEntries(Object.entries(value).filter(isSent)), (item, key) =>
      visit(schemasAt(shape, key), item),
    )
  }
  return visit([root], example)
}
