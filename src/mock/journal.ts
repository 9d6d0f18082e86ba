import type { Reply } from '../http/exchange.ts'
import { isStream } from '../http/stream.ts'
import { copy, loggable, stringify } from '../values/json.ts'
import { limits } from '../values/limits.ts'
import { withoutBytes } from '../values/template/scope.ts'
import type { Call, CallMessage, Counts } from './types.ts'

const OVERHEAD = 1024
const LARGEST_BODY = limits.journalBytes / 8
const MESSAGE_OVERHEAD = 200
const LARGEST_MESSAGE = LARGEST_BODY / 32
const OTHER_PATHS = '(other paths)'

function bump(counts: Map<string, number>, key: string, by = 1): void {
  const count = (counts.get(key) ?? 0) + by
  if (count) counts.set(key, count)
  else counts.delete(key)
}

/** Keeps the latest calls, within a number of entries and of bytes, and counts all of them. */
export class Journal {
  /** Each call with its size, oldest first. */
  #entries = new Map<Call, number>()
  readonly #sizes = new WeakMap<CallMessage, number>()
  #bytes = 0
  #next = 1
  /** Calls up to this id were cleared, so their late answers count for nothing. */
  #cleared = 0
  #total = 0
  #misses = 0
  readonly #byAgreement = new Map<string, number>()
  readonly #byPath = new Map<string, number>()
  readonly #byStatus = new Map<string, number>()

  open(given: Omit<Call, 'id' | 'time' | 'overlays'>, bodyBytes: number): Call {
    const call: Call = loggable({ id: this.#next++, time: Date.now(), overlays: [], ...given })
    if (call.request.bytes) call.request = withoutBytes(call.request)
    const { method, path, url, params, query, headers, cookies } = call.request
    const huge = bodyBytes > LARGEST_BODY
    const head = huge && { method, url, path, params, query, headers, cookies, body: `(${bodyBytes} bytes)` }
    if (head) Object.assign(call, { values: {}, request: head })
    this.#total++
    if (call.miss) this.#misses++
    if (call.agreement) bump(this.#byAgreement, call.agreement)
    const counted = this.#byPath.has(path) || (this.#byPath.size < limits.counters && path.length < 500)
    bump(this.#byPath, counted ? path : OTHER_PATHS)
    this.#entries.set(call, 0)
    this.#grow(call, OVERHEAD + url.length + Object.values(headers).join().length + (huge ? 0 : bodyBytes))
    return call
  }

  respond(call: Call, { status, headers, body }: Reply, value: unknown): void {
    const size = isStream(body) ? undefined : (body?.length ?? 0)
    const kept = typeof body === 'string' && body.length <= LARGEST_BODY
    const joined = new Map<string, string>()
    for (const [name, text] of headers) joined.set(name, joined.has(name) ? `${joined.get(name)}, ${text}` : text)
    const note = size === undefined ? '(a stream)' : `(${size} bytes)`
    // The value may be the contract's own object, so whoever reads it gets a copy.
    let read: { body: unknown } | undefined
    const source = kept || !body ? value : note
    call.response = {
      status,
      headers: Object.fromEntries(joined),
      get body() {
        return (read ??= { body: copy(source) }).body
      },
      set body(other) {
        read = { body: other }
      },
    }
    if (call.id > this.#cleared) bump(this.#byStatus, String(status))
    if (kept) this.#grow(call, body.length)
  }

  noteMessage(call: Call, message: CallMessage, size: number): void {
    const { messages } = call
    if (!messages || !this.#entries.has(call)) return
    const isKept = size <= LARGEST_MESSAGE && !ArrayBuffer.isView(message.data)
    const noted = { ...message, data: isKept ? copy(message.data) : `(${size} bytes)` }
    this.#sizes.set(noted, MESSAGE_OVERHEAD + (isKept ? size : 0))
    const oldest = messages.push(noted) > limits.journalMessages ? messages.shift() : undefined
    this.#grow(call, (this.#sizes.get(noted) as number) - ((oldest && this.#sizes.get(oldest)) ?? 0))
  }

  /** Takes back a call that its agreement has declined. The request then gets another. */
  withdraw(call: Call): void {
    if (!this.has(call)) return
    this.#bytes -= this.#entries.get(call) ?? 0
    this.#entries.delete(call)
    this.#total--
    bump(this.#byAgreement, call.agreement as string, -1)
    bump(this.#byPath, this.#byPath.has(call.request.path) ? call.request.path : OTHER_PATHS, -1)
  }

  /** Notes a call that another copy of the mock has finished. */
  adopt({ id: _, ...finished }: Call): Call {
    const call = this.open(finished, 0)
    if (call.response) bump(this.#byStatus, String(call.response.status))
    this.#grow(call, stringify([call.request.body, call.response?.body]).length)
    return call
  }

  has(call: Call): boolean {
    return call.id > this.#cleared
  }

  #grow(call: Call, bytes: number): void {
    const size = this.#entries.get(call)
    if (size === undefined) return
    this.#entries.set(call, size + bytes)
    this.#bytes += bytes
    while (this.#entries.size > limits.journalEntries || this.#bytes > limits.journalBytes) {
      const [oldest, itsSize] = this.#entries.entries().next().value as [Call, number]
      this.#entries.delete(oldest)
      this.#bytes -= itsSize
    }
  }

  calls(): Call[] {
    return [...this.#entries.keys()]
  }

  counts(): Counts {
    return {
      total: this.#total,
      misses: this.#misses,
      byAgreement: Object.fromEntries(this.#byAgreement),
      byPath: Object.fromEntries(this.#byPath),
      byStatus: Object.fromEntries(this.#byStatus),
    }
  }

  clear(): void {
    this.#entries = new Map()
    this.#bytes = this.#total = this.#misses = 0
    this.#cleared = this.#next - 1
    for (const counts of [this.#byAgreement, this.#byPath, this.#byStatus]) counts.clear()
  }
}
