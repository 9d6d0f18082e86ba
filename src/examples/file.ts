/** The file that an example request uploads. */
import { lookup, mimes } from 'mrmime'
import { type Fields, isText } from '../values/json.ts'
import { limits } from '../values/limits.ts'

export interface ExampleFile {
  name: string
  type: string
  bytes: Uint8Array
}

/** One grey pixel, for a backend that opens the picture. */
const PNG = 'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAAAAAA6fptVAAAACklEQVR4nGNoAAAAggCBd81ytgAAAABJRU5ErkJggg=='
const PICTURE = /image|photo|picture|avatar|logo|icon|thumbnail/i

/** The file has the `name`, `type` and `size` that are given. The others follow from those, or from the field's name. */
export function exampleFile(field: string, { name, type, size }: Fields): ExampleFile {
  const given = isText(type) ? type : isText(name) ? lookup(name) : undefined
  const isOpen = !given || (given === 'application/octet-stream' && !name)
  const fileType = !isOpen ? given : PICTURE.test(field) ? 'image/png' : 'text/plain'
  const extension = fileType === 'text/plain' ? 'txt' : Object.keys(mimes).find((key) => mimes[key] === fileType)
  const content = Uint8Array.from(fileType === 'image/png' ? atob(PNG) : 'example', (sign) => sign.charCodeAt(0))
  const bytes = new Uint8Array(Number(size) >= 0 ? Math.min(Number(size), limits.requestBytes) : content.length).fill(
    32,
  )
  bytes.set(content.subarray(0, bytes.length))
  return { name: isText(name) ? name : `example.${extension ?? 'bin'}`, type: fileType, bytes }
}
