/** Undoes a request's Content-Encoding. */
import { type Incoming, readLimited, TOO_LARGE } from './exchange.ts'

type Bytes = NonNullable<Incoming['body']>
type Format = ConstructorParameters<typeof DecompressionStream>[0]

/** Only newer runtimes know Brotli. */
const FORMATS = new Map([
  ['x-gzip', 'gzip'],
  ['br', 'brotli'],
])

/** Rejects for a coding that this runtime lacks, and for bytes that are not in it. */
export async function decompress(sent: Bytes, encoding: string): Promise<Bytes> {
  let bytes = sent
  for (const coding of encoding
    .toLowerCase()
    .match(/[\w-]+/g)
    ?.reverse() ?? []) {
    if (bytes === TOO_LARGE || coding === 'identity') continue
    const inflater = new DecompressionStream((FORMATS.get(coding) ?? coding) as Format)
    bytes = await readLimited(new Blob([bytes]).stream().pipeThrough(inflater))
  }
  return bytes
}
