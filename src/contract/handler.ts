/**
 * Reads an MSW handler as an entry. MSW itself matches and runs it, so its agreement only has a name, and a route that is
 * wide enough for every request that the handler could take.
 */
import { escapeRegex } from '../values/escape.ts'
import { isFields, isText, own } from '../values/json.ts'
import type { Report } from '../values/report.ts'
import type { AgreementModel, Surroundings } from './model.ts'
import { isPlainPath, type PathPattern, plainPath, segmentsOf } from './path.ts'
import type { Handler } from './types.ts'

/** What the engine uses of a handler of msw 2 or 3. */
export interface MswHandler extends Handler {
  info: { header: string; method?: unknown; path?: unknown; operationType?: string }
  /** The URL of a GraphQL handler. */
  endpoint?: unknown
  options?: { once?: boolean }
  isUsed: boolean
  parse(given: object): Promise<{ match?: { params?: object } }>
  predicate(given: object): boolean | Promise<boolean>
  run(given: object): Promise<{ response?: Response } | null>
}

/** The same for a handler of `ws`. */
export interface SocketHandler {
  url: string | RegExp
  parse(given: object): { match: { matches: boolean; params?: object } }
  run(connection: object, context: object): unknown
}

/** A handler as the loader gives it: data that can travel, and a function that gives the handler. */
export interface HandlerEntry {
  msw(): MswHandler
  route: { id: string; methods: string[]; url: string; isPattern: boolean; isSocket?: boolean }
}

const ALL_METHODS = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE', 'OPTIONS']

export const isSocketHandler = (value: unknown): boolean =>
  own(value, 'kind') === 'websocket' || own(value, '__kind') === 'EventHandler'

/** Entente has no msw of the user's to compare classes with. */
export const isHandler = (value: unknown): value is MswHandler =>
  isFields(value) && typeof value.run === 'function' && (isText(own(value.info, 'header')) || isSocketHandler(value))

export const isHandlerEntry = (value: unknown): value is HandlerEntry => typeof own(value, 'msw') === 'function'

function routeOf({ info: { header, method, path, operationType }, endpoint }: MswHandler): HandlerEntry['route'] {
  const url = operationType ? endpoint : path
  const where = { url: typeof url === 'function' ? '[custom predicate]' : String(url), isPattern: isText(url) }
  if (operationType)
    return { ...where, id: header.replace(/ \(origin: .*/, '').replace(/^all$/, 'operation'), methods: ['POST', 'GET'] }
  const methods = isText(method) ? [method.toUpperCase()] : ALL_METHODS
  return { ...where, id: `${isText(method) ? methods[0] : 'ALL'} ${where.url}`, methods }
}

function socketRouteOf({ url, info }: SocketHandler & Partial<Pick<MswHandler, 'info'>>): HandlerEntry['route'] {
  const id = info?.header.replace(/ \(origin: .*/, '') ?? `WS ${url}`
  // MSW takes `/socket.io/` off a path before it matches, so a URL with no path stands for any path of its host.
  const text = String(url)
    .replace(/^ws/, 'http')
    .replace(/^(https?:\/\/[^/]+)\/?$/, '$1/*')
  return { id, methods: ['GET'], url: text, isPattern: isText(url), isSocket: true }
}

export const entryOf = (handler: MswHandler): HandlerEntry => ({
  msw: () => handler,
  route: isSocketHandler(handler) ? socketRouteOf(handler as never) : routeOf(handler),
})

/** Any path that has the plain segments with which this one starts, and the last one that it has. */
function widePath(text: string, isPattern: boolean): PathPattern {
  const parts = isPattern && !/[({]/.test(text) ? segmentsOf(text.replace(/[?#].*/, '')) : []
  const isPlain = (part: string): boolean => /^\w[\w-]*$/.test(part)
  const segments =
    text[0] === '/' && text[1] !== '/'
      ? parts.slice(
          0,
          [...parts, ''].findIndex((part) => !isPlain(part)),
        )
      : []
  return {
    text,
    regex: true,
    test: new RegExp(`/${escapeRegex(parts.findLast(isPlain) ?? '')}`, 'i'),
    keys: [],
    segments,
    open: true,
  }
}

export function readHandler({ msw, route }: HandlerEntry, around: Surroundings, report: Report): AgreementModel[] {
  if (around.prefix || around.host || around.auth) {
    const remedy = 'Move it out of the namespace, and give it its whole path.'
    report([], `The MSW handler "${route.id}" cannot take the prefix, host or sign-in of a namespace.`, remedy)
  }
  const { id, methods, url, isPattern, isSocket } = route
  const [, origin, host, rest] = /^(https?:\/\/([\w.-]+(?::\d+)?))(\/.*)?$/.exec(url) ?? []
  const text = origin ? (rest ?? '/') : url
  const path = isPlainPath(text) ? plainPath(text) : widePath(text, isPattern)
  const { tags, source, at } = around
  const request = { methods, host: host?.toLowerCase(), path, headers: {}, query: {}, cookies: {}, socket: isSocket }
  const plain = { response: {}, scenarios: new Map(), sequence: [], cycle: false }
  return [
    {
      ...plain,
      id,
      title: 'MSW handler',
      named: false,
      generated: true,
      tags,
      source,
      at,
      request,
      handler: { msw, origin, anyMethod: methods.length === ALL_METHODS.length },
    },
  ]
}

const standIn = Object.assign(class extends EventTarget {}, { users: 0 })

/** MSW makes a handler of `sse` only where there is an EventSource. Node has none, and the handler never uses it. */
export async function withEventSource<Result>(load: () => Promise<Result>): Promise<Result> {
  if ('EventSource' in globalThis && !standIn.users) return load()
  if (!standIn.users++) Reflect.set(globalThis, 'EventSource', standIn)
  try {
    return await load()
  } finally {
    if (!--standIn.users && Object.is(Reflect.get(globalThis, 'EventSource'), standIn))
      Reflect.deleteProperty(globalThis, 'EventSource')
  }
}
