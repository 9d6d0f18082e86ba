/** What every runtime needs of a WebSocket. */
import type { Incoming } from './exchange.ts'

/** The request that opens a socket. */
export function handshake(url: string, headers: Record<string, string> = {}, protocols: string[] = []): Incoming {
  const offered = protocols.length ? { 'sec-websocket-protocol': protocols.join(', ') } : undefined
  return {
    method: 'GET',
    url: url.replace(/^ws/, 'http'),
    headers: { ...headers, ...offered, connection: 'Upgrade', upgrade: 'websocket' },
    socket: true,
  }
}

/** Vite's and Storybook's own, which even a path such as `/*` must leave alone. */
export function isToolSocket(url: string, protocols: string[]): boolean {
  return (
    protocols.some((name) => /^vite-(hmr|ping)$/.test(name)) ||
    /\/(storybook-server-channel|__vitest\w*)(\?|$)/.test(url)
  )
}

export type SocketData = string | Blob | ArrayBufferLike | ArrayBufferView

export async function bytesOfMessage(data: SocketData): Promise<string | Uint8Array> {
  if (typeof data !== 'object') return String(data)
  if (ArrayBuffer.isView(data)) return new Uint8Array(data.buffer, data.byteOffset, data.byteLength)
  return new Uint8Array('arrayBuffer' in data ? await data.arrayBuffer() : data)
}

/** The key under which our WebSocket class keeps the runtime's own. */
export const NATIVE: unique symbol = Symbol.for('entente.native')

/** A socket that no mock answers. */
export function networkSocket(url: string, protocols: string[]): WebSocket {
  if (!globalThis.WebSocket) throw new Error('This runtime has no WebSocket to connect with. Use Node 22 or later.')
  return new (Reflect.get(WebSocket, NATIVE) ?? WebSocket)(url, protocols)
}
