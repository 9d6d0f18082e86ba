/** The framings in which a client may ask for GraphQL results over HTTP: server-sent events, and multipart. */
import type { MockRequest } from '../values/template/scope.ts'
import { headerOf, type Reply } from './exchange.ts'
import { framed, STREAM_HEADERS } from './framing.ts'
import { mediaType } from './media-type.ts'
import { type ByteStream, isStream } from './stream.ts'

const EVENTS = STREAM_HEADERS.sse['content-type'] as string
const MULTIPART = 'multipart/mixed; boundary="graphql"'
/** Apollo's protocol, which puts each result under `payload`. */
const APOLLO = `${MULTIPART}; subscriptionSpec="1.0"`

interface Framing {
  start: string
  result(json: string): string
  end: string
}

const parts = (wrap: (json: string) => string): Framing => ({
  start: '\r\n--graphql',
  // A client hands a part on only once it has seen the next boundary.
  result: (json) => `\r\ncontent-type: application/json\r\n\r\n${wrap(json)}\r\n--graphql`,
  end: '--\r\n',
})

const FRAMINGS: Record<string, Framing> = {
  [EVENTS]: {
    start: '',
    result: (data) => framed('sse', { event: 'next', data }) as string,
    end: 'event: complete\ndata:\n\n',
  },
  [MULTIPART]: parts((json) => json),
  [APOLLO]: parts((json) => `{"payload":${json}}`),
}

/** The Content-Type for a subscription's results. Undefined when the client asks for neither framing. */
export function resultsType({ headers: { accept = '' } }: MockRequest): string | undefined {
  const [first] = /text\/event-stream|multipart\/mixed[^,]*/i.exec(accept) ?? []
  return first && (/^text/i.test(first) ? EVENTS : /subscriptionSpec/i.test(first) ? APOLLO : MULTIPART)
}

/** Each piece of `results` is one result. */
function reframed(results: ByteStream, { start, result, end }: Framing): ByteStream {
  const reader = results.getReader()
  const encoder = new TextEncoder()
  return new ReadableStream(
    {
      start: (controller) => void (start && controller.enqueue(encoder.encode(start))),
      async pull(controller) {
        const { done, value } = await reader.read()
        controller.enqueue(encoder.encode(done ? end : result(new TextDecoder().decode(value).trim())))
        if (done) controller.close()
      },
      cancel: () => reader.cancel(),
    },
    { highWaterMark: 0 },
  )
}

/** The reply in the framing that the client asked for. One result stays JSON, unless the client takes only events. */
export function framedResults(reply: Reply, request: MockRequest): Reply {
  const { body, status, headers } = reply
  const type = resultsType(request)
  const framing = type && FRAMINGS[type]
  if (!framing || status !== 200) return reply
  if (isStream(body))
    return headerOf(reply, 'content-type') === type ? { ...reply, body: reframed(body, framing) } : reply
  const takesOnlyEvents = request.headers.accept?.split(',').every((one) => mediaType(one) === mediaType(EVENTS))
  if (!takesOnlyEvents || typeof body !== 'string' || !/json/.test(headerOf(reply, 'content-type') ?? '')) return reply
  const others = headers.filter(([name]) => !name.startsWith('content-'))
  return { ...reply, headers: [...others, ['content-type', type]], body: framing.result(body) + framing.end }
}
