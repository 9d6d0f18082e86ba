/** A connection within the process, which HTTP clients take for a `net.Socket` that has connected. */
import { Duplex } from 'node:stream'
import timers from 'node:timers'

/** A real socket's timeout does not follow a test's fake clock. */
const { setTimeout, clearTimeout } = timers

export class MemorySocket extends Duplex {
  readonly connecting = false
  readonly remoteAddress = '127.0.0.1'
  timeout = 0
  #peer: MemorySocket = this
  #timer?: NodeJS.Timeout
  /** Lets the peer write again. */
  #onRead?: () => void

  static pair(): [MemorySocket, MemorySocket] {
    const [one, other] = [new MemorySocket({ allowHalfOpen: false }), new MemorySocket({ allowHalfOpen: false })]
    one.#peer = other
    other.#peer = one
    return [one, other]
  }

  override _read(): void {
    const resume = this.#onRead
    this.#onRead = undefined
    resume?.()
  }

  override _writev(pieces: { chunk: Buffer }[], done: () => void): void {
    const peer = this.#peer
    // An HTTP parser must not be entered from within its own callbacks.
    process.nextTick(() => {
      for (const end of [this, peer]) end.#timer?.refresh()
      const bytes = Buffer.concat(pieces.map(({ chunk }) => chunk))
      if (this.destroyed || peer.destroyed || !bytes.length || peer.push(bytes)) done()
      else peer.#onRead = done
    })
  }

  override _final(done: () => void): void {
    this.#peer.push(null)
    done()
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    clearTimeout(this.#timer)
    process.nextTick(() => {
      this._read()
      this.#peer.push(null)
    })
    done(error)
  }

  setTimeout(ms: number, onTimeout?: () => void): this {
    clearTimeout(this.#timer)
    this.timeout = ms
    this.#timer = ms && !this.destroyed ? setTimeout(() => this.emit('timeout'), ms) : undefined
    if (onTimeout) this[ms ? 'once' : 'off']('timeout', onTimeout)
    return this
  }

  destroySoon(): void {
    this.end(() => this.destroy())
  }

  address = (): object => ({ address: '127.0.0.1', family: 'IPv4', port: 0 })
  setNoDelay = (): this => this
  setKeepAlive = (): this => this
  ref = (): this => this
  unref = (): this => this
}
