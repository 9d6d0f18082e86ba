/** The start of a WebSocket. */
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
