/** Node's modules in a page: each repeats what it answered to one script while the contracts were loaded. */
import { createRequire } from 'node:module'
import type { Recorded } from '../../load/scripts/recorder.ts'

const json = JSON.stringify

/** The part of Buffer that turns a file into text. As an argument of a later call, it has a Buffer's JSON. */
const BYTES = `class Bytes extends Uint8Array {
  toJSON() { return { type: 'Buffer', data: [...this] } }
  slice(start, end) { return this.subarray(start, end) }
  toString(encoding = 'utf8', start, end) {
    const bytes = this.subarray(start, end)
    const each = (show) => Array.from(bytes, show).join('')
    const latin1 = () => each((byte) => String.fromCharCode(byte))
    switch (encoding.toLowerCase()) {
      case 'hex': return each((byte) => byte.toString(16).padStart(2, '0'))
      case 'base64': return btoa(latin1())
      case 'base64url': return btoa(latin1()).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '')
      case 'latin1': case 'binary': return latin1()
      case 'ascii': return each((byte) => String.fromCharCode(byte & 127))
      default: return new TextDecoder(encoding.replace(/utf-?16le|ucs-?2/i, 'utf-16le'), { ignoreBOM: true }).decode(bytes)
    }
  }
}`

/** CommonJS. A call that was made several times gets its answers in their order, and then the last one again. */
export function builtinCode(name: string, answers: [string, Recorded][], hide: (text: string) => string): string {
  const real = createRequire(import.meta.url)(`node:${name}`)
  const keys = Object.keys(real).filter((key) => typeof real[key] === 'function')
  return `${BYTES}
const answers = ${hide(json(answers.filter(([call]) => call.startsWith(`${name}.`))))}
const used = new Set()
for (const key of ${json(keys)}) exports[key] = (...given) => {
  const call = ${json(`${name}.`)} + key + JSON.stringify(given)
  const results = answers.flatMap(([known, result]) => (known === call ? [result] : []))
  const next = results.find((result) => !used.has(result))
  if (!next && key === 'randomUUID') return crypto.randomUUID()
  const result = next ?? results.at(-1)
  used.add(result)
  if (result) return 'bytes' in result ? Bytes.from(atob(result.bytes), (char) => char.charCodeAt(0)) : structuredClone(result.value)
  if (key === 'createRequire') return undefined
  throw new Error(${json(`node:${name}.`)} + key + ' works only at the top level of a contract, while it is loaded')
}`
}
