/** Reads a file as bytes or as text, with a clear error where it is too large or wrongly encoded. */
import { readFileSync, statSync } from 'node:fs'
import { limits } from '../values/limits.ts'
import { messageOf } from '../values/thrown.ts'
import { Document, Refusal } from './origins.ts'

const RESAVE = 'Save the file as UTF-8.'

export function readBytes(file: string): Buffer {
  const refuse = (message: string, remedy: string): Refusal => Refusal.at(new Document(file, ''), 0, message, remedy)
  try {
    if (statSync(file).size <= limits.fileBytes) return readFileSync(file)
  } catch (error) {
    throw refuse(`The file cannot be read: ${messageOf(error)}.`, 'Check that it exists and that you may read it.')
  }
  throw refuse(`The file is larger than ${limits.fileBytes / 2 ** 20} MB.`, 'Split it into smaller files.')
}

/** Without a byte-order mark, UTF-16 shows by the zero bytes beside its ASCII characters. */
function encodingOf(bytes: Uint8Array): string {
  const [first, second, third, fourth] = bytes
  if ((first === 0 && second === 0) || (third === 0 && fourth === 0)) return 'utf-32'
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return 'utf-16le'
  return (first === 0xfe && second === 0xff) || (first === 0 && second) ? 'utf-16be' : 'utf-8'
}

const withNewlines = (text: string): string => text.replace(/^\ufeff+/, '').replace(/\r\n?/g, '\n')

export function decode(file: string, bytes: Uint8Array): Document {
  const encoding = encodingOf(bytes)
  if (encoding === 'utf-32')
    throw Refusal.at(new Document(file, ''), 0, 'The file is UTF-32, or not text at all.', RESAVE)
  try {
    return new Document(file, withNewlines(new TextDecoder(encoding, { fatal: true }).decode(bytes)))
  } catch {
    const document = new Document(file, withNewlines(new TextDecoder(encoding).decode(bytes)))
    const message = `These bytes are not valid text in the encoding ${encoding.toUpperCase()}.`
    throw Refusal.at(
      document,
      document.text.indexOf('\ufffd'),
      message,
      `${RESAVE} It may be in a legacy code page now.`,
    )
  }
}

export function readDocument(file: string): Document {
  return decode(file, readBytes(file))
}
