import { readFileSync } from 'node:fs'

/** Contracts, requests and answers. An `expect` of nothing but the status 404 means that no agreement matches. */
export const cases = JSON.parse(readFileSync(new URL('../fixtures/agreed-cases.json', import.meta.url), 'utf8'))

/** Sends one case's request. It stands alone, so that a page can evaluate it too. */
export async function ask({ method, url, headers = {}, json, form, read = [] }, fetcher = fetch) {
  const type = json !== undefined ? 'application/json' : form && 'application/x-www-form-urlencoded'
  const body = json !== undefined ? JSON.stringify(json) : form
  const response = await fetcher(url, { method, headers: { ...(type && { 'content-type': type }), ...headers }, body })
  const text = await response.text()
  const isJson = text && /json/.test(response.headers.get('content-type') ?? '')
  const answer = { status: response.status, ...(isJson ? { json: JSON.parse(text) } : { text }) }
  if (answer.json?.error?.startsWith('No agreement matches')) return { status: answer.status }
  if (read.length) answer.headers = Object.fromEntries(read.map((name) => [name, response.headers.get(name)]))
  return answer
}
