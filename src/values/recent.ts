/** A cache for keys that requests choose. It drops the entries that were used longest ago. */
export class Recent<Key, Value> {
  readonly #entries = new Map<Key, { value: Value; weight: number }>()
  readonly #most: number
  #weight = 0

  /** `most` is the total weight that it keeps. The latest entry stays whatever it weighs. */
  constructor(most: number) {
    this.#most = most
  }

  get(key: Key): Value | undefined {
    const entry = this.#entries.get(key)
    if (entry && this.#entries.delete(key)) this.#entries.set(key, entry)
    return entry?.value
  }

  set(key: Key, value: Value, weight = 1): Value {
    this.#delete(key)
    this.#entries.set(key, { value, weight })
    this.#weight += weight
    while (this.#weight > this.#most && this.#entries.size > 1) this.#delete(this.#entries.keys().next().value as Key)
    return value
  }

  clear(): void {
    this.#entries.clear()
    this.#weight = 0
  }

  #delete(key: Key): void {
    this.#weight -= this.#entries.get(key)?.weight ?? 0
    this.#entries.delete(key)
  }
}
