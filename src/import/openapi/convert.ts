/** Turns an OpenAPI description into agreements, one for each operation. */
import { type Fields, isFields, listOf, own } from '../../values/json.ts'
import { isReference } from '../../values/schema/ref.ts'
import { Answers } from '../answer.ts'
import type { Conversion } from '../conversion.ts'
import { fieldsOf, filled, textOf } from '../foreign.ts'
import { Link } from '../link.ts'
import { fileStem, idTaken, topicOf } from '../names.ts'
import { RequestDraft } from '../request.ts'
import { SchemaConverter } from '../schema/converter.ts'
import { References } from '../schema/references.ts'
import type { Sources } from '../sources.ts'
import type { Api, Operation } from './api.ts'
import { byFile } from './order.ts'
import { addParameters } from './parameters.ts'
import { addBody } from './request-body.ts'
import { responsesOf } from './responses.ts'

const METHODS = ['get', 'put', 'post', 'delete', 'options', 'head', 'patch', 'query']
const DOCUMENT_KEYS = [
  ...['openapi', 'swagger', 'info', 'jsonSchemaDialect', 'servers', 'host', 'basePath', 'schemes', 'paths', 'tags'],
  ...[
    'components',
    'definitions',
    'parameters',
    'responses',
    'securityDefinitions',
    'security',
    'consumes',
    'produces',
  ],
]
const OPERATION_KEYS = [
  ...['operationId', 'summary', 'description', 'tags', 'deprecated', 'parameters', 'requestBody', 'responses'],
  ...['servers', 'schemes', 'security', 'consumes', 'produces'],
]

/** The path of the first server. Its host is not kept, so that the mock answers on any. */
function prefixOf(holders: Fields[], { document, legacy, conversion }: Api): string {
  const pathOf = (server: unknown): string =>
    String(own(server, 'url') ?? '')
      .replace(/\{([^}]+)\}/g, (_, name: string) => String(own(own(own(server, 'variables'), name), 'default') ?? ''))
      .replace(/^([a-z]*:)?\/\/[^/]*|^[\w-]+(\.[\w-]+)+(:\d+)?(?=\/|$)|^\.(?=\/|$)/i, '')
      .replace(/\/+$/, '')
  if (legacy) return pathOf({ url: document.basePath })
  const servers = holders.map((holder) => listOf(holder.servers)).find((list) => list.length) ?? []
  const prefix = pathOf(servers[0])
  for (const other of servers.filter((server) => pathOf(server) !== prefix)) {
    conversion.note(other, undefined, 'Paths start as those of the first server do. This server is left out.')
  }
  return prefix
}

function operationsOf(api: Api): Operation[] {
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
    const path = template.replace(/[?#].*/s, '')
    if (path !== template) conversion.note(paths, template, 'What follows "?" or "#" in this path is left out.')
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
          path: `${prefixOf([fields, item, document], api)}/${path.replace(/^\/+/, '')}`,
          fields,
          parameters: [...parameters.values()],
          name: textOf(fields.operationId) ?? `${method} ${path}`,
        }
      })
  })
}

function agreementOf(operation: Operation, api: Api): Fields {
  const { fields } = operation
  api.conversion.noteOthers(fields, OPERATION_KEYS)
  const request = new RequestDraft()
  request.method = operation.method
  const parameters = addParameters(request, operation, api)
  addBody(request, operation, api)
  const wanted = textOf(fields.operationId)
  const id = wanted && api.conversion.ids.take(wanted)
  if (id !== wanted) api.conversion.note(fields, 'operationId', idTaken(wanted, id))
  return {
    id,
    title: textOf(fields.summary),
    description:
      [fields.deprecated === true && '**Deprecated.**', textOf(fields.description)].filter(Boolean).join(' ') ||
      undefined,
    tags: filled(listOf(fields.tags).flatMap((tag) => textOf(tag) ?? [])),
    request: { ...request.written(), 'x-parameters': filled(parameters) },
    ...responsesOf(operation, api),
  }
}

/** What belongs to no operation. */
function noteRest({ document, legacy, references, conversion }: Api): void {
  conversion.noteOthers(document, DOCUMENT_KEYS)
  const components = legacy ? document : references.follow(document.components)
  const schemes = legacy ? 'securityDefinitions' : 'securitySchemes'
  if (filled(fieldsOf(components[schemes]))) {
    conversion.note(components, schemes, 'The mock asks for no credentials. They are only listed among the parameters.')
  }
  for (const holder of [document.info, ...listOf(document.tags)].filter((one) => own(one, 'description'))) {
    conversion.note(holder, 'description', 'The description of the API, or of a tag, is left out.')
  }
  const schemas = fieldsOf(components[legacy ? 'definitions' : 'schemas'])
  const { reached } = references
  for (const [name, schema] of Object.entries(schemas)) {
    if (!reached.has(schema) && !reached.has(references.follow(schema)))
      conversion.note(schemas, name, 'No agreement uses this schema, so it is left out.')
  }
}

export const isOpenApi = (value: unknown): value is Fields =>
  isFields(value) && !!textOf(value.openapi ?? value.swagger)

/** One file for each tag, in `folder`. */
export function convertOpenApi(document: Fields, folder: string, conversion: Conversion, sources: Sources): void {
  const key = document.openapi ? 'openapi' : 'swagger'
  if (!/^[23](\.|$)/.test(String(document[key]))) {
    conversion.note(document, key, `Version ${document[key]} cannot be read. Convert the document to OpenAPI 2 or 3.`)
    return
  }
  const references = new References(conversion, sources)
  const api: Api = {
    ...{ document, legacy: key === 'swagger', folder, conversion, references, shared: new Map() },
    schemas: new SchemaConverter(conversion, references, folder),
    answers: new Answers(conversion, folder),
  }
  const files = new Map<string, string>()
  const placed = operationsOf(api).flatMap((operation) => {
    const agreement = agreementOf(operation, api)
    const topic = fileStem(textOf(listOf(operation.fields.tags)[0]) ?? topicOf(operation.path)).toLowerCase()
    const file = files.get(topic) ?? conversion.reserve(folder, topic, 'yaml').path
    files.set(topic, file)
    return conversion.accepts(agreement, operation.fields) ? [{ ...operation, agreement, file }] : []
  })
  noteRest(api)
  if (!files.size) conversion.note(document, 'paths', 'The document has no operation under "paths".')
  for (const [file, items] of byFile(placed)) {
    conversion.writeContracts(
      new Link(file),
      items.map(({ agreement }) => agreement),
    )
  }
}
