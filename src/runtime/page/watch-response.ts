/**
 * Copies of real responses, for `live`. A connection stays open until both a response and its copy are read or
 * cancelled, so no copy may outlast the app's interest in the original.
 */

const OPEN_ENDED = /^(audio|video)\/|event-stream|ndjson|jsonl|json-seq|stream\+json|mixed-replace|grpc/i
const LONGEST_READ_MS = 10_000

/** False for media and streams, which may never end. */
export const isWorthCopying = ({ headers }: Response): boolean => !OPEN_ENDED.test(headers.get('content-type') ?? '')

/** The copy, with a body that is cancelled when the app aborts the request, or when it takes too long. */
export function bounded(copy: Response, aborted?: AbortSignal): Response {
  if (!copy.body) return copy
  const timeout = AbortSignal.timeout(LONGEST_READ_MS)
  const signal = aborted ? AbortSignal.any([aborted, timeout]) : timeout
  return new Response(copy.body.pipeThrough(new TransformStream(), { signal }), copy)
}
