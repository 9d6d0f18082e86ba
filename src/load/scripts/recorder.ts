/** Lets a contract's functions run in a page, although its top level calls Node's modules. */
import { isAbsolute, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { append } from '../../values/groups.ts'

/** What one call gave. Bytes are in base64, since the answers travel as JSON. */
export type Recorded = { value: unknown } | { bytes: string }

function recorded(result: unknown): Recorded | undefined {
  if (result instanceof Uint8Array) return { bytes: Buffer.from(result).toString('base64') }
  const value = result instanceof URL ? String(result) : Array.isArray(result) ? [...result] : result
  const isData = [value].flat().every((item) => ['string', 'number', 'boolean'].includes(typeof item))
  return isData ? { value } : undefined
}

/** Notes what Node's own modules answer while contracts are evaluated, so that a browser can be told the same. */
export class Recorder {
  /** By script, in order. A call is written as in `fs.readFileSync["a.txt","utf8"]`. */
  readonly answers: Map<string, [call: string, result: Recorded][]> = new Map()
  /** The files and folders that were read. */
  readonly paths: Set<string> = new Set()
  on = false

  wrap(name: string, module: object, script: string): object {
    return new Proxy(module, {
      get: (target, key) => {
        const member: unknown = Reflect.get(target, key)
        if (typeof member !== 'function' || typeof key !== 'string' || !/^[a-z]/.test(key)) return member
        return (...given: unknown[]) => {
          if (this.on && name.startsWith('fs')) this.#notePath(given[0])
          const result: unknown = member.apply(target, given)
          const note = (value: unknown): void => this.#note(script, `${name}.${key}${JSON.stringify(given)}`, value)
          if (this.on && given.every((value) => typeof value !== 'function' && typeof value !== 'bigint')) {
            if (result instanceof Promise) result.then(note, () => {})
            else note(result)
          }
          return result
        }
      },
    })
  }

  #notePath(path: unknown): void {
    if (path instanceof URL) this.paths.add(fileURLToPath(path))
    else if (typeof path === 'string') this.paths.add(isAbsolute(path) ? path : resolve(path))
  }

  #note(script: string, call: string, result: unknown): void {
    const answer = recorded(result)
    if (answer) append(this.answers, script, [call, answer])
  }
}
