/** The OpenAPI 3.1 document. Agreements that share a method and a path become one operation. */

import type { Api } from '../../surface/describe.ts'
import { append } from '../../values/groups.ts'
import { copy, type Fields } from '../../values/json.ts'
import { schemeOf } from '../api/examples.ts'
import type { Operation, Reference } from '../api/reference.ts'
import { namesIn, outlineOf, templatesOf } from './paths.ts'
import { type Member, parameterObjects, requestBodyOf } from './requests.ts'
import { responsesOf } from './responses.ts'
import { schemesOf } from './security.ts'

export const OPENAPI_MARK = 'Written by entente docs'

const METHODS = ['get', 'put', 'post', 'delete', 'options', 'head', 'patch', 'trace']

interface PathItem {
  template: string
  methods: Map<string, Member[]>
}

/** `omit` hears of what OpenAPI has no way to say. */
function pathItems(operations: Operation[], omit: (message: string) => void): PathItem[] {
  const items = new Map<string, PathItem>()
  for (const operation of operations) {
    const { id, request } = operation.agreement
    const templates = templatesOf(request.path)
    if (!templates.length) omit(`"${id}" is left out: OpenAPI has no template for its regex path.`)
    for (const method of request.methods.map((name) => name.toLowerCase())) {
      if (!METHODS.includes(method)) {
        omit(`${method.toUpperCase()} of "${id}" is left out: OpenAPI 3.1 has no such method.`)
        continue
      }
      for (const template of templates) {
        const item = items.get(outlineOf(template)) ?? { template, methods: new Map() }
        items.set(outlineOf(template), item)
        const shared = namesIn(item.template)
        const names = new Map(namesIn(template).map((name, at) => [name, shared[at] as string]))
        append(item.methods, method, { operation, names })
      }
    }
  }
  return [...items.values()]
}

function serversOf(operations: Operation[]): Fields[] | undefined {
  const hosts = [...new Set(operations.map(({ agreement }) => agreement.request.host))]
  if (!hosts.some(Boolean)) return undefined
  return hosts.map((host) => {
    if (!host?.startsWith('*.')) return { url: host ? `${schemeOf(host)}://${host}` : '/' }
    return { url: `https://{subdomain}${host.slice(1)}`, variables: { subdomain: { default: 'www' } } }
  })
}

function operationObject(api: Api, method: string, members: Member[]): Fields {
  const operations = members.map(({ operation }) => operation)
  const agreements = operations.map(({ agreement }) => agreement)
  const descriptions = new Set(agreements.flatMap(({ description }) => description ?? []))
  const parameters = parameterObjects(members)
  const schemes = [...new Set(operations.flatMap(schemesOf).map((scheme) => scheme?.[0]))]
  return {
    summary: agreements.find(({ title }) => title)?.title,
    description: [...descriptions].join('\n\n') || undefined,
    servers: serversOf(operations),
    security: schemes.some(Boolean) ? schemes.map((scheme) => (scheme ? { [scheme]: [] } : {})) : undefined,
    parameters: parameters.length ? parameters : undefined,
    requestBody: requestBodyOf(operations),
    responses: responsesOf(api, operations, method === 'head'),
  }
}

export interface DocumentOptions {
  version: string
  origin?: string
  omit(message: string): void
}

export function openApiDocument({ title, api, groups }: Reference, { version, origin, omit }: DocumentOptions): Fields {
  const groupNames = new Map(groups.flatMap(({ name, operations }) => operations.map((one) => [one, name] as const)))
  const operations = [...groupNames.keys()]
  const ids = new Set<string>()
  const paths = pathItems(operations, omit).map(({ template, methods }) => {
    const item = [...methods].map(([method, members]) => {
      const tags = members.flatMap(({ operation }) => [groupNames.get(operation), ...operation.agreement.tags])
      const id = members.map(({ operation }) => operation.agreement).find(({ named }) => named)?.id
      const operationId = id !== undefined && ids.has(id) ? `${id} ${method} ${template}` : id
      if (operationId) ids.add(operationId)
      return [method, { operationId, tags: [...new Set(tags)], ...operationObject(api, method, members) }]
    })
    return [template, Object.fromEntries(item)]
  })
  const securitySchemes = operations.flatMap(schemesOf).filter((scheme) => scheme !== undefined)
  return copy({
    openapi: '3.1.0',
    'x-generator': OPENAPI_MARK,
    info: { title, version },
    servers: origin && [{ url: origin }],
    tags: groups.map(({ name, description }) => ({ name, description })),
    paths: Object.fromEntries(paths),
    components: {
      schemas: Object.fromEntries(api.library.named),
      securitySchemes: securitySchemes.length ? Object.fromEntries(securitySchemes) : undefined,
    },
  })
}
