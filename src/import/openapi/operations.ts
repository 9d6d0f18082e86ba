/** Lists the operations of a description, each with its whole path and all of its parameters. */
import { type Fields, listOf, own } from '../../values/json.ts'
import { isReference } from '../../values/schema/ref.ts'
import { textOf } from '../foreign.ts'
import type { Api, Operation } from './api.ts'

const METHODS = ['get', 'put', 'post', 'delete', 'options', 'head', 'patch', 'query']

function pathOf(server: unknown): string {
  return String(own(server, 'url') ?? '')
    .replace(/\{([^}]+)\}/g, (_, name: string) => String(own(own(own(server, 'variables'), name), 'default') ?? ''))
    .replace(/^([a-z]*:)?\/\/[^/]*|^[\w-]+(\.[\w-]+)+(:\d+)?(?=\/|$)|^\.(?=\/|$)/i, '')
    .replace(/\/+$/, '')
}

/** The path of the first server. Its host is not kept, so that the mock answers on any. */
function prefixOf(holders: Fields[], { document, legacy, conversion, options }: Api): string {
  if (options.base !== undefined) return pathOf({ url: options.base })
  if (legacy) return pathOf({ url: document.basePath })
  const servers = holders.map((holder) => listOf(holder.servers)).find((list) => list.length) ?? []
  const prefix = pathOf(servers[0])
  for (const other of servers.filter((server) => pathOf(server) !== prefix)) {
    conversion.note(other, undefined, 'Paths start as those of the first server do. This server is left out.')
  }
  return prefix
}

export function operationsOf(api: Api): Operation[] {
  const { document, references, conversion } = api
  const paths = references.follow(document.paths)
  const templates = Object.keys(paths).filter((key) => !key.startsWith('x-'))
  conversion.noteOthers(paths, templates)
  return templates.flatMap((template) => {
    const written = paths[template]
    const item = references.follow(written)
    if (isReference(written)) conversion.noteOthers(written, ['$ref', 'summary', 'description'])
    conversion.noteOthers(item, [...METHODS, 'summary', 'description', 'servers', 'parameters'])
    // Some documents tell operations on one path apart by a query or a fragment.
    const [, path = '', search = '', fragment] = /^([^?#]*)\??([^#]*)(#.*)?$/s.exec(template) ?? []
    if (fragment) conversion.note(paths, template, 'What follows "#" in this path is left out.')
    const query = Object.fromEntries([...new URLSearchParams(search)].filter(([, value]) => !value.includes('{')))
    return Object.keys(item)
      .filter((key) => METHODS.includes(key))
      .map((method) => {
        const fields = references.follow(item[method])
        const declared = [item, fields]
          .flatMap(({ parameters }) => listOf(parameters))
          .map((one) => references.follow(one))
        const parameters = new Map(
          declared.filter(({ name }) => name != null).map((one) => [`${one.in} ${one.name}`, one]),
        )
        return {
          method: method.toUpperCase(),
          template,
          path: `${prefixOf([fields, item, document], api)}/${path.replace(/^\/+/, '')}`,
          query,
          fields,
          parameters: [...parameters.values()],
          name: textOf(fields.operationId) ?? `${method} ${path}`,
        }
      })
  })
}
