/** Reads who is asking from a request to the app's server, and takes every trace of that off the request. */
import type { IncomingMessage, ServerResponse } from 'node:http'
import { BROWSER_COOKIE, CALLER_HEADER, HOP_COOKIE, isBrowserId, isLoopback, PROBE_PATH } from '../../http/caller.ts'

export interface Caller {
  /** As the request gave it. */
  text: string
  id: string
  /** Where the caller's mock listens, if it is in another process or thread. */
  port?: number
  /** The caller's name came in the cookie that is good for one request. */
  isHop: boolean
}

/** The preload and the plugin may both see a request, and the first has taken the caller off. */
const TAKEN = Symbol.for('entente.caller')

/** With no value, the header is removed. Frameworks read either of Node's two views of the headers. */
export function setRequestHeader({ headers, rawHeaders }: IncomingMessage, name: string, value?: string): void {
  if (value) headers[name] = value
  else delete headers[name]
  for (let at = rawHeaders.length - 2; at >= 0; at -= 2)
    if (rawHeaders[at]?.toLowerCase() === name) rawHeaders.splice(at, 2)
  if (value) rawHeaders.push(name, value)
}

function takeCookie(request: IncomingMessage, name: string): string | undefined {
  if (!request.headers.cookie?.includes(`${name}=`)) return undefined
  const pairs = request.headers.cookie.split(/;\s*/)
  const isOurs = (pair: string): boolean => pair.startsWith(`${name}=`)
  setRequestHeader(request, 'cookie', pairs.filter((pair) => !isOurs(pair)).join('; '))
  return pairs.find(isOurs)?.slice(name.length + 1)
}

function read(request: IncomingMessage): Caller | undefined {
  const header = request.headers[CALLER_HEADER]?.toString()
  if (header !== undefined) setRequestHeader(request, CALLER_HEADER)
  const [hop, lasting] = [HOP_COOKIE, BROWSER_COOKIE].map((name) => takeCookie(request, name))
  const text = header ?? hop ?? lasting ?? ''
  const [, id, digits] = /^(\w+)(?:\.([1-9]\d{0,4}))?$/.exec(text) ?? []
  if (!isBrowserId(id)) return undefined
  if (!digits) return { text, id, isHop: text === hop }
  // Only a client on this machine may have the server call one of its ports. A Unix socket has no address.
  const isLocal = isLoopback(request.socket.remoteAddress ?? 'localhost')
  return isLocal && Number(digits) < 2 ** 16 ? { text, id, port: Number(digits), isHop: text === hop } : undefined
}

export function takeCaller(request: IncomingMessage): Caller | undefined {
  if (!(TAKEN in request)) Reflect.set(request, TAKEN, read(request))
  return Reflect.get(request, TAKEN)
}

/** Answers a test that asks whether this server takes callers. False for any other request. */
export function answerProbe(request: IncomingMessage, response: ServerResponse, takesCallers: boolean): boolean {
  if (request.method !== 'HEAD' || !request.url?.endsWith(`/${PROBE_PATH}`)) return false
  response.writeHead(204, takesCallers ? { [CALLER_HEADER]: 'welcome' } : {}).end()
  return true
}
