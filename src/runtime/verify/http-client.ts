import http, { type IncomingMessage } from 'node:http'
import https from 'node:https'
import { brotliCompressSync, deflateSync, gzipSync } from 'node:zlib'
import { limits } from '../../values/limits.ts'
import { messageOf } from '../../values/thrown.ts'
import type { Send } from '../../verify/backend/client.ts'
import type { Observed } from '../../verify/compare.ts'
import { headOf, listenTo, openSocket } from './stream-client.ts'

function causeOf(error: NodeJS.ErrnoException, { host }: URL): string {
  if (error.code === 'ECONNREFUSED')
    return `The connection to ${host} was refused (ECONNREFUSED). Is the backend running there?`
  if (error.code === 'ENOTFOUND' || error.code === 'EAI_AGAIN') return `The name ${host} was not found (${error.code}).`
  if (error.code === 'ECONNRESET') return `${host} closed the connection before it had answered (ECONNRESET).`
  return error.code ? `The request to ${host} failed: ${messageOf(error)} (${error.code}).` : messageOf(error)
}

const COMPRESSORS = new Map([
  ['gzip', gzipSync],
  ['deflate', deflateSync],
  ['br', brotliCompressSync],
])

function readWhole(response: IncomingMessage): Promise<Observed> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = []
    let size = 0
    response.on('error', reject).on('data', (chunk: Buffer) => {
      size += chunk.length
      chunks.push(chunk)
      if (size > limits.fileBytes)
        response.destroy(new Error(`The answer is larger than ${limits.fileBytes / 2 ** 20} MB.`))
    })
    response.on('end', () => resolve(headOf(response, Buffer.concat(chunks))))
  })
}

/** Unlike fetch, it sends any header to any port, and it never follows a redirect. */
export function httpClient(timeout: number): Send {
  return ({ method, url: href, headers, body: payload }, stream) => {
    const url = new URL(href)
    const failure = (error: Error): Error =>
      Object.assign(new Error(causeOf(error, url)), { dropped: 'code' in error && error.code === 'ECONNRESET' })
    if (stream === 'websocket')
      return openSocket(href, headers, timeout, readWhole).catch((error) => Promise.reject(failure(error)))

    const compress = COMPRESSORS.get(headers['content-encoding']?.toLowerCase() ?? '')
    const body = payload && compress ? compress(payload.content) : payload?.content
    const length = body === undefined ? {} : { 'content-length': Buffer.byteLength(body) }
    const accept = stream === 'sse' ? 'text/event-stream' : 'application/json, */*'
    const options = { method, agent: false, headers: { accept, ...headers, ...length, 'accept-encoding': 'identity' } }
    const deadline = Date.now() + timeout
    let timer: NodeJS.Timeout
    return new Promise<Observed>((resolve, reject) => {
      const fail = (error: Error): void => {
        reject(failure(error))
        request.destroy()
      }
      const request = (url.protocol === 'https:' ? https : http).request(url, options, (response) => {
        if (stream && Number(response.statusCode) < 300) resolve(listenTo(response, stream, deadline - Date.now()))
        else readWhole(response).then(resolve, fail)
      })
      timer = setTimeout(
        () => fail(new Error(`The request timed out: no whole answer came within ${timeout} ms.`)),
        timeout,
      )
      request.on('error', fail).end(body)
    }).finally(() => clearTimeout(timer))
  }
}
