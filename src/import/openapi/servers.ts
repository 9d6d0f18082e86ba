/** The start of an operation's path, from the first server. Its host is not kept, so that the mock answers on any. */
import { type Fields, listOf, own } from '../../values/json.ts'
import type { Api, Prefix } from './api.ts'

const ORIGIN = /^([a-z]*:)?\/\/[^/]*|^([\w-]+(\.[\w-]+)+(:\d+)?|[\w-]+:\d+|localhost)(?=\/|$)|^\.(?=\/|$)/i

const variableOf = (server: unknown, name: string): unknown => own(own(server, 'variables'), name)

/** The server's URL with the default of each variable. */
export function urlOf(server: unknown): string {
  const url = String(own(server, 'url') ?? '')
  return url.replace(/\{([^}]+)\}/g, (_, name: string) => String(own(variableOf(server, name), 'default') ?? ''))
}

const pathIn = (url: string): string => url.replace(ORIGIN, '').replace(/\/+$/, '')

const fixed = (url: unknown): Prefix => {
  const path = pathIn(String(url ?? ''))
  return { path, parameters: [], usual: path }
}

/** A variable that stands for one step of the path stays a variable. Any other has its default. */
function prefixOfServer(server: unknown): Prefix {
  const usual = pathIn(urlOf(server))
  const steps = usual.split('/')
  const written = String(own(server, 'url')).replace(/\/+$/, '').split('/').slice(-steps.length)
  const parameters: Fields[] = []
  const open = steps.map((step, at) => {
    const name = /^\{([^{}]+)\}$/.exec(written[at] ?? '')?.[1]
    const variable = name && variableOf(server, name)
    const choices = own(variable, 'enum') as unknown[] | undefined
    if (!at || !step || String(own(variable, 'default')) !== step || choices?.length === 1) return step
    const schema = { type: 'string', ...(choices && { enum: listOf(choices).map(String) }) }
    parameters.push({ name, in: 'path', schema, example: step, description: own(variable, 'description') })
    return `{${name}}`
  })
  return { path: open.join('/'), parameters, usual }
}

/** `holders` may each have `servers`, and the innermost comes first. */
export function prefixOf(holders: Fields[], { document, legacy, conversion, options }: Api): Prefix {
  if (options.base !== undefined) return fixed(options.base)
  if (legacy) return fixed(document.basePath)
  const servers = holders.map((holder) => listOf(holder.servers)).find((list) => list.length) ?? []
  const prefix = prefixOfServer(servers[0])
  for (const other of servers.filter((server) => pathIn(urlOf(server)) !== prefix.usual)) {
    conversion.note(other, undefined, 'Paths start as those of the first server do. This server is left out.')
  }
  return prefix
}

/** Where the API is, without the path that its operations start with. Undefined when the description does not say. */
export function originOfApi({ servers, host, schemes }: Fields): string | undefined {
  const url = host ? `${listOf(schemes)[0] ?? 'https'}://${host}` : urlOf(listOf(servers)[0])
  const [origin = ''] = ORIGIN.exec(url) ?? []
  const whole = origin.includes('://')
    ? origin
    : `${/localhost/.test(origin) ? 'http' : 'https'}://${origin.replace('//', '')}`
  return origin.length > 1 && URL.canParse(whole) ? new URL(whole).origin : undefined
}
