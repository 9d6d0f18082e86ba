import http from 'node:http'
import https from 'node:https'
import { brotliCompressSync, deflateSync, gzipSync } from 'node:zlib'
import { limits } from '../values/limits.ts'
import { messageOf } from '../values/thrown.ts'
import type { Send } from '../verify/checker.ts'
import { observed } from '../verify/compare.ts'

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

/** Unlike fetch, it sends any header to any port, and it never follows a redirect. */
export function httpClient(timeout: number): Send {
  return ({ method, url: href, headers, body: payload }) => {
    const compress = COMPRESSORS.get(headers['content-encoding']?.toLowerCase() ?? '')
    const body = payload && compress ? compress(payload.content) : payload?.content
    const url = new URL(href)
    const length = body === undefined ? {} : { 'content-length': Buffer.byteLength(body) }
    const options = {
      method,
      agent: false,
      headers: { accept: 'application/json, */*', ...headers, ...length, 'accept-encoding': 'identity' },
    }
    let timer: NodeJS.Timeout
    return new Promise<ReturnType<typeof observed>>((resolve, reject) => {
      const fail = (error: Error): void => {
        reject(
          Object.assign(new Error(causeOf(error, url)), { dropped: 'code' in error && error.code === 'ECONNRESET' }),
        )
        request.destroy()
      }
      const request = (url.protocol === 'https:' ? https : http).request(url, options, (response) => {
        const chunks: Buffer[] = []
        let size = 0
        response.on('error', fail).on('data', (chunk: Buffer) => {
          size += chunk.length
          chunks.push(chunk)
          if (size > limits.fileBytes) fail(new Error(`The answer is larger than ${limits.fileBytes / 2 ** 20} MB.`))
        })
        response.on('end', () => {
          const pairs = Object.entries(response.headersDistinct).flatMap(([name, texts = []]) =>
            texts.map((text): [string, string] => [name, text]),
          )
          resolve(observed(response.statusCode as number, pairs, Buffer.concat(chunks)))
        })
      })
      timer = setTimeout(
        () => fail(new Error(`The request timed out: no whole answer came within ${timeout} ms.`)),
        timeout,
      )
      request.on('error', fail).end(body)
    }).finally(() => clearTimeout(timer))
  }
}
