/**
 * MSW handlers keep their state in their own modules, where it cannot be copied. So a test gets the state of its set-up
 * by sending the set-up's requests again, to modules that have run afresh. Ids and tokens may come out differently
 * that second time. Each is then translated, so that the test still sees those of the set-up.
 */
import type { Catalogue } from '../catalogue/catalogue.ts'
import type { Incoming, Reply } from '../http/exchange.ts'
import { answer } from '../mock/answer.ts'
import { openSession } from '../mock/mock.ts'
import type { Answer } from '../mock/outcome.ts'
import { escapeRegex } from '../values/escape.ts'
import { isText, tryJson } from '../values/json.ts'

/** A request that a handler answered, as plain data. */
export interface HandledRequest extends Pick<Incoming, 'method' | 'url' | 'headers'> {
  /** One character for each byte. */
  body?: string
  /** The texts of its answer, by their place in it. */
  texts: Record<string, string>
}

/** A shorter text could occur by chance. */
const SHORTEST = 8

const bodyText = ({ body }: Incoming): string | undefined =>
  typeof body === 'object' ? Buffer.from(body).toString('latin1') : undefined

function textsOf({ headers, body }: Reply): Record<string, string> {
  const texts: Record<string, string> = {}
  const collect = (value: unknown, place: string): void => {
    if (isText(value) && value.length >= SHORTEST) texts[place] = value
    else if (value && typeof value === 'object')
      for (const [key, inner] of Object.entries(value)) collect(inner, `${place}.${key}`)
  }
  if (isText(body)) collect(tryJson(body), 'body')
  for (const [at, [name, value]] of headers.entries())
    collect(name === 'set-cookie' ? /=([^;]*)/.exec(value)?.[1] : value, `${name} ${at}`)
  return texts
}

export function handledRequest(incoming: Incoming, { msw, reply }: Answer): HandledRequest | undefined {
  const { method, url, headers } = incoming
  if (!msw || !reply || incoming.socket) return undefined
  return { method, url, headers, body: bodyText(incoming), texts: textsOf(reply) }
}

export const isWrite = ({ method }: HandledRequest): boolean => !['GET', 'HEAD', 'OPTIONS'].includes(method)

function translator(pairs: Map<string, string>): (text: string) => string {
  const longestFirst = [...pairs.keys()].sort((a, b) => b.length - a.length)
  const pattern = new RegExp(longestFirst.map(escapeRegex).join('|') || '$^', 'g')
  return (text) => text.replace(pattern, (found) => pairs.get(found) ?? found)
}

/** The state of one run of the contracts' modules. */
export class HandlerState {
  readonly catalogue: Catalogue
  /** The writes that these modules have had. */
  readonly #writes = new Set<HandledRequest>()
  /** From each text that the set-up got to the one that these modules have in its place. */
  readonly #replaced = new Map<string, string>()

  constructor(catalogue: Catalogue) {
    this.catalogue = catalogue
  }

  /** Whether the modules have had no write but those of `requests`. */
  canReach(requests: HandledRequest[]): boolean {
    return [...this.#writes].every((write) => requests.includes(write))
  }

  note(request: HandledRequest): void {
    if (isWrite(request)) this.#writes.add(request)
  }

  /** A read is sent again only if a write uses something that it got. */
  async reach(requests: HandledRequest[]): Promise<void> {
    const missing = requests.filter((request) => isWrite(request) && !this.#writes.has(request))
    if (!missing.length) return
    const sent = missing.map(({ url, body }) => url + body).join()
    const isUsed = (read: HandledRequest): boolean =>
      !isWrite(read) && Object.values(read.texts).some((text) => sent.includes(text))
    const session = openSession(this.catalogue, {})
    for (const request of requests.filter((one) => missing.includes(one) || isUsed(one))) {
      const { method, url, headers, body, texts } = request
      const incoming = { method, url, headers, body: body ? Buffer.from(body, 'latin1') : undefined }
      const { reply } = await answer(session, this.translate(incoming))
      this.note(request)
      for (const [place, text] of Object.entries(reply ? textsOf(reply) : {}))
        if (texts[place] && texts[place] !== text) this.#replaced.set(texts[place], text)
    }
    session.pending.cancel()
  }

  translate(incoming: Incoming): Incoming {
    if (!this.#replaced.size) return incoming
    const change = translator(this.#replaced)
    const body = bodyText(incoming)
    return {
      ...incoming,
      url: change(incoming.url),
      headers: Object.fromEntries(Object.entries(incoming.headers).map(([name, value]) => [name, change(value)])),
      ...(incoming.handlerCookies && { handlerCookies: change(incoming.handlerCookies) }),
      ...(body && { body: Buffer.from(change(body), 'latin1') }),
    }
  }

  translateBack(result: Answer): Answer {
    const { reply, msw } = result
    if (!this.#replaced.size || !msw || !reply) return result
    const change = translator(new Map([...this.#replaced].map(([theirs, ours]) => [ours, theirs])))
    const body = isText(reply.body) ? change(reply.body) : reply.body
    const headers = reply.headers.map(([name, value]): [string, string] => [
      name,
      name === 'content-length' && isText(body) ? String(Buffer.byteLength(body)) : change(value),
    ])
    return { ...result, reply: { ...reply, headers, body } }
  }
}
