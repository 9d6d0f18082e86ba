/** Lets a contract's functions run in a page, although its top level calls Node's modules. */
import { isAbsolute, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'

/** Notes what Node's own modules answer while contracts are evaluated, so that a browser can be told the same. */
export class Recorder {
  /** By script, then by call, as in `fs.readFileSync["a.txt","utf8"]`. */
  readonly answers: Map<string, Map<string, unknown>> = new Map()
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
    const value = Buffer.isBuffer(result) || result instanceof URL ? String(result) : result
    if (![value].flat().every((item) => ['string', 'number', 'boolean'].includes(typeof item))) return
    this.answers.set(script, (this.answers.get(script) ?? new Map()).set(call, value))
  }
}
