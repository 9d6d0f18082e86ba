/** An open stream or WebSocket as the engine sees it. Each adapter has a library that speaks the protocol. */

/** The client's end of a stream or a socket. */
export interface Peer {
  /** With a promise, the client is behind, and that settles when it can take more. */
  send(data: string | Uint8Array): Promise<unknown> | undefined
  /** Settles once the client has taken all that was sent. */
  drained?(): Promise<unknown>
  close(code: number, reason?: string): void
  /** Ends it as a lost connection does. */
  drop(): void
}

/** The mock's end. */
export interface Listener {
  receive(data: string | Uint8Array): void
  /** The client has closed it, or has gone. */
  closed(code?: number, reason?: string): void
}
