import { agreement as AGREEMENT } from './keys/entries.ts'
import type { ResourceOptions, StoreOptions } from './record-types.ts'
import type {
  Agreement,
  Contracts,
  GraphqlEntry,
  Namespace,
  OpenApiEntry,
  Overlay,
  Path,
  RequestPattern,
  Resource,
  ResponseFunction,
  StoreEntry,
} from './types.ts'

// Not generic: TypeScript finds a misspelt key only when it holds a literal against a fixed type.
/** Checks the types of a file's contracts, and gives them back. */
export function defineContracts(contracts: readonly Contracts[]): Contracts[]
export function defineContracts(contracts: Contracts): Contracts
export function defineContracts(contracts: Contracts): Contracts {
  return contracts
}

export function namespace(
  prefix: string,
  contracts: Contracts,
  options?: Omit<Namespace, 'namespace' | 'contracts'>,
): Namespace {
  return { ...options, namespace: prefix, contracts }
}

export function resource(name: string | ResourceOptions, options?: Omit<ResourceOptions, 'name'>): Resource {
  return { resource: typeof name === 'string' ? { ...options, name } : name }
}

export function store(name: string, options?: Omit<StoreOptions, 'name'>): StoreEntry {
  return { store: { fields: {}, ...options, name } }
}

/** The other keys of an agreement, with those of its response beside them. */
export interface ShorthandOptions extends Omit<Agreement, 'request' | 'response'>, Omit<Overlay, 'body'> {
  request?: Omit<RequestPattern, 'method' | 'path'>
}

/** Any object but a function, which must be held against `ResponseFunction`. */
// biome-ignore lint/suspicious/noExplicitAny: with `unknown`, lists and interfaces would not fit
type Data = { [key: string]: any; [Symbol.hasInstance]?: never }

type Body = Data | string | number | boolean | null

/** `answer` is the response's body, or a response function. */
export type Shorthand = (path: Path, answer?: ResponseFunction | Body, options?: ShorthandOptions) => Agreement

function shorthand(method: string): Shorthand {
  return (path, answer, options = {}) => {
    const { request, ...given } = options
    const isOwn = ([key]: [string, unknown]): boolean => key !== 'response' && Object.hasOwn(AGREEMENT.keys, key)
    const keys = Object.entries(given).filter(isOwn)
    const response = Object.fromEntries(Object.entries(given).filter((entry) => !isOwn(entry)))
    const respond = typeof answer === 'function' ? (answer as ResponseFunction) : undefined
    const withDefaults: ResponseFunction = async (...given) => {
      const result = await (respond as ResponseFunction)(...given)
      return 'arrayBuffer' in result ? result : { ...response, ...result }
    }
    return {
      ...Object.fromEntries(keys.filter(([, value]) => value !== undefined)),
      // What a function returns is not known until the socket has been taken.
      request: {
        ...request,
        ...(respond && options.stream === 'websocket' && { headers: { ...request?.headers, upgrade: 'websocket' } }),
        method,
        path,
      },
      response: !respond ? { ...response, body: answer } : Object.keys(response).length ? withDefaults : respond,
    }
  }
}

export const get: Shorthand = /* @__PURE__ */ shorthand('GET')
export const post: Shorthand = /* @__PURE__ */ shorthand('POST')
export const put: Shorthand = /* @__PURE__ */ shorthand('PUT')
export const patch: Shorthand = /* @__PURE__ */ shorthand('PATCH')
export const del: Shorthand = /* @__PURE__ */ shorthand('DELETE')

export function openapi(file: string, options?: Omit<OpenApiEntry, 'openapi'>): OpenApiEntry {
  return { ...options, openapi: file }
}

export function graphql(path: string, options?: Omit<GraphqlEntry, 'graphql'>): GraphqlEntry {
  return { ...options, graphql: path }
}
