/** Undoes a Content-Encoding. */
import { type Incoming, readLimited, TOO_LARGE } from './exchange.ts'
import type { ByteStream } from './stream.ts'

type Bytes = NonNullable<Incoming['body']>
type Format = ConstructorParameters<typeof DecompressionStream>[0]

/** Only newer runtimes know Brotli. */
const FORMATS = new Map([
  ['x-gzip', 'gzip'],
  ['br', 'brotli'],
])

/** Throws for a coding that this runtime lacks. */
export function decompressing(stream: ByteStream, encoding: string): ByteStream {
  const codings = encoding.toLowerCase().match(/[\w-]+/g) ?? []
  return codings
    .filter((coding) => coding !== 'identity')
    .map((coding) => new DecompressionStream((FORMATS.get(coding) ?? coding) as Format) as TransformStream)
    .reduceRight((source, inflater) => source.pipeThrough(inflater), stream)
}

/** Rejects for such a coding, and for bytes that are not in it. */
export async function decompress(sent: Bytes, encoding: string): Promise<Bytes> {
  return sent === TOO_LARGE ? sent : readLimited(decompressing(new Blob([sent]).stream(), encoding))
}
