/** Turns an OpenAPI description into agreements, one for each operation. */

import { type Fields, isFields, listOf, own } from '../../values/json.ts'
import { Answers } from '../answer.ts'
import type { Conversion } from '../conversion.ts'
import { fieldsOf, filled, textOf } from '../foreign.ts'
import { Link } from '../link.ts'
import { fileStem, topicOf } from '../names.ts'
import { SchemaConverter } from '../schema/converter.ts'
import { References } from '../schema/references.ts'
import type { Files } from '../sources.ts'
import { type AgreementDraft, Converted } from './agreement.ts'
import type { Api, ApiOptions } from './api.ts'
import { ErrorShapes } from './error-shape.ts'
import { inferState } from './inference/index.ts'
import { operationsOf } from './operations.ts'
import { byFile, type Placed } from './order.ts'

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

/** What belongs to no operation. */
function noteRest({ document, legacy, references, conversion, options }: Api): void {
  conversion.noteOthers(document, DOCUMENT_KEYS)
  const components = legacy ? document : references.follow(document.components)
  const schemes = legacy ? 'securityDefinitions' : 'securitySchemes'
  if (filled(fieldsOf(components[schemes])) && !options.state) {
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

export interface Described {
  operations: Converted[]
  stores: Fields[]
}

/** The converter behind both `entente import` and the `openapi` entry. Only an import has a `folder` for files. */
export function describe(
  document: Fields,
  conversion: Conversion,
  files: Files,
  options: ApiOptions,
  folder?: string,
): Described {
  const key = document.openapi ? 'openapi' : 'swagger'
  if (!/^[23](\.|$)/.test(String(document[key]))) {
    const message = `Version ${document[key]} cannot be read. Convert the document to OpenAPI 2 or 3.`
    conversion.fault(document, key, { severity: 'error', message, remedy: '' })
    return { operations: [], stores: [] }
  }
  const references = new References(conversion, files, document)
  const api: Api = {
    ...{ document, legacy: key === 'swagger', options, folder, conversion, references, shared: new Map() },
    schemas: new SchemaConverter(conversion, references, folder),
    answers: new Answers(conversion, folder, folder === undefined),
    errors: new ErrorShapes(document, references),
  }
  const operations = operationsOf(api).map((operation) => new Converted(operation, api))
  noteRest(api)
  if (!operations.length)
    conversion.fault(document, 'paths', {
      severity: 'error',
      message: 'The document has no operation under "paths".',
      remedy: 'Describe one.',
    })
  return { operations, stores: options.state ? inferState(operations, api) : [] }
}

/** An agreement wins a request whose path has the examples of its `values`. One for a wide path must not. */
function withoutPriority(agreement: AgreementDraft): AgreementDraft {
  const { request } = agreement
  const values = Object.entries(fieldsOf(request.values))
  const inPath = values.filter(([name]) => new RegExp(`:${name}\\b`).test(request.path))
  if (!inPath.length) return agreement
  const parameters = inPath.map(([name, example]) => ({ name, in: 'path' as const, example }))
  const others = Object.fromEntries(values.filter((value) => !inPath.includes(value)))
  return { ...agreement, request: { ...request, values: filled(others), parameters } }
}

/** Writes one file for each tag in `folder`, and one for the stores. */
export function convertOpenApi(
  document: Fields,
  folder: string,
  conversion: Conversion,
  files: Files,
  state?: boolean,
): void {
  const { operations, stores } = describe(document, conversion, files, { backend: state, state }, folder)
  const topics = new Map<string, string>()
  const placed = operations.flatMap(({ operation, agreement }) => {
    const topic = fileStem(textOf(listOf(operation.fields.tags)[0]) ?? topicOf(operation.path)).toLowerCase()
    const file = topics.get(topic) ?? conversion.reserve(folder, topic, 'yaml').path
    topics.set(topic, file)
    return conversion.accepts(agreement, operation.fields) ? [{ ...operation, agreement, file }] : []
  })
  for (const [file, items] of byFile(placed)) {
    conversion.writeContracts(
      new Link(file),
      items.map(({ agreement, hides }: Placed & { agreement: AgreementDraft }) =>
        hides ? withoutPriority(agreement) : agreement,
      ),
    )
  }
  if (stores.length) conversion.writeContracts(conversion.reserve(folder, 'stores', 'yaml'), stores)
}
