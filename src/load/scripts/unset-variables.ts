/** JavaScript turns a variable with no value into the word "undefined". In an address, that is always a mistake. */
import type { Content } from '../../files/data.ts'
import { locate, Refusal } from '../../files/origins.ts'
import { valuesIn } from './exports.ts'

const ADDRESS_KEYS = ['path', 'namespace', 'host', 'resource', 'location']

export class UnsetVariables {
  /** `import.meta.env` for the scripts. It notes each name that they read in vain. */
  readonly env: object
  readonly #names = new Set<string>()

  constructor(env: object) {
    this.env = new Proxy(env, {
      get: (target, name) => {
        if (typeof name === 'string' && /^[A-Z]/.test(name) && !(name in target)) this.#names.add(name)
        return Reflect.get(target, name)
      },
    })
  }

  /** Throws if a contract's exports hold an address that was made from such a variable. */
  check({ value: exports, origin }: Content): void {
    for (const [text, path] of this.#names.size ? valuesIn(exports) : []) {
      if (typeof text !== 'string' || !/(^|[/.:])v?undefined($|[/.:?])/.test(text)) continue
      if (!ADDRESS_KEYS.includes(String(path.at(-1))) && !/^(https?:\/\/|undefined\/)/.test(text)) continue
      const names = [...this.#names].map((name) => `import.meta.env.${name}`).join(' or ')
      const remedy = "Set it in a .env file or in the shell, or give it a default with ?? ''."
      throw new Refusal(locate(exports, path, origin), `${names} has no value, which makes this "${text}".`, remedy)
    }
  }
}
