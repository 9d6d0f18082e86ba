/** One operation as an agreement, with what later steps need to know of it. */

import { FAILURES } from '../../contract/model.ts'
import { mark, originOf } from '../../files/origins.ts'
import type { FailureName } from '../../records/failure.ts'
import { type Fields, listOf, put } from '../../values/json.ts'
import type { Parameter } from '../../values/schema/parameter.ts'
import type { Answer } from '../answer.ts'
import { asPattern, filled, textOf } from '../foreign.ts'
import { idTaken } from '../names.ts'
import { RequestDraft } from '../request.ts'
import type { ConvertedSchema } from '../schema/examples.ts'
import type { Api, Operation } from './api.ts'
import { checkedParameters } from './checked-parameters.ts'
import { type DocumentedResponse, outcomesOf } from './outcomes.ts'
import { addParameters, type Credential, securityNeeds, securityOf, securityParameters } from './parameters.ts'
import { addBody } from './request-body.ts'
import { failureOf, responsesOf } from './responses.ts'

const OPERATION_KEYS = [
  ...['operationId', 'summary', 'description', 'tags', 'deprecated', 'parameters', 'requestBody', 'responses'],
  ...['servers', 'schemes', 'security', 'consumes', 'produces'],
]

export interface AgreementDraft extends Fields {
  id?: string
  request: Fields & { path: string; parameters?: Parameter[] }
  action?: Fields | Fields[]
  auth?: Fields
  response: Answer
  scenarios?: Fields
  failures?: Fields
}

/** Where the server's path has variables, an operation with no id goes by the path with their defaults. */
function usualId({ method, prefix }: Operation, path: string): string | undefined {
  const rest = path.split('/').slice(prefix.path.split('/').length)
  return prefix.parameters.length ? `${method} ${[prefix.usual, ...rest].join('/')}` : undefined
}

export class Converted {
  readonly operation: Operation
  readonly agreement: AgreementDraft
  /** The schemas of the request's body and of the response's. */
  readonly body?: ConvertedSchema
  readonly success?: ConvertedSchema
  /** The response that the mock gives. */
  readonly main: DocumentedResponse
  readonly security: Credential[][]
  /** Set by inference: the `auth` that it would have if its action used the signed-in user. */
  usualAuth?: () => Fields
  readonly #outcomes: DocumentedResponse[]
  readonly #api: Api

  constructor(operation: Operation, api: Api) {
    const { fields } = operation
    const { conversion, options } = api
    conversion.noteOthers(fields, OPERATION_KEYS)
    const request = new RequestDraft()
    request.method = operation.method
    const parameters = options.backend ? checkedParameters(request, operation, api) : undefined
    const listed = options.backend ? securityParameters(operation, api) : addParameters(request, operation, api)
    for (const [name, value] of Object.entries(operation.query)) put(request.query, name, asPattern(value))
    for (const [name, value] of Object.entries(operation.headers))
      put(request.headers, name.toLowerCase(), asPattern(value))
    this.body = addBody(request, operation, api)
    const wanted = textOf(fields.operationId) ?? usualId(operation, String(request.path))
    const id = wanted && conversion.ids.take(wanted)
    if (id !== wanted) conversion.note(fields, 'operationId', idTaken(wanted, id))
    const { main, all } = outcomesOf(operation, api)
    this.operation = operation
    this.success = main.variants[0].schema
    this.main = main
    this.security = securityOf(operation, api)
    this.#outcomes = all
    this.#api = api
    const description = [fields.deprecated === true && '**Deprecated.**', textOf(fields.description)]
    const agreement = {
      id,
      imported: true,
      title: textOf(fields.summary),
      description: description.filter(Boolean).join(' ') || undefined,
      tags: filled(listOf(fields.tags).flatMap((tag) => textOf(tag) ?? [])),
      request: {
        ...request.written(),
        parameters,
        'x-parameters': filled(listed),
        'x-security': securityNeeds(this.security),
      } as AgreementDraft['request'],
      ...responsesOf(main, all, api),
    }
    this.agreement = mark(agreement, originOf(fields))
    const { schema, parameters: checked } = this.agreement.request
    if (options.backend && (schema || checked?.some((one) => one.schema || one.required))) this.failsWith('invalid')
  }

  /** Lets the documented answer, or else the API's usual one, be the answer to this failure. */
  failsWith(failure: FailureName): void {
    const { agreement } = this
    const { name, overlay } = failureOf(failure, this.#outcomes, agreement.response, this.#api) ?? {}
    if (name) agreement.failures = { ...agreement.failures, [failure]: name }
    if (overlay) agreement.scenarios = { ...agreement.scenarios, [failure]: overlay }
  }

  /** Lets another answer stand for a failure: the first of `keys` that is documented, or else that of `like`. */
  failsAs(failure: FailureName, like: FailureName, keys: string[]): void {
    const { agreement } = this
    const documented = keys.find((key) => this.#outcomes.some((one) => one.key === key))
    const found = documented ? { name: documented } : failureOf(like, this.#outcomes, agreement.response, this.#api)
    const { name, overlay } = found ?? { name: like, overlay: { status: FAILURES[like], body: { error: '{:error}' } } }
    // The scenario of a failure's own name would also answer when that failure is switched on for another page.
    const own = overlay && like !== failure ? 'refused' : name
    agreement.failures = { ...agreement.failures, [failure]: own }
    if (overlay) agreement.scenarios = { ...agreement.scenarios, [own]: overlay }
  }

  /** Whether every way to call it needs credentials. */
  get isSecured(): boolean {
    return this.security.length > 0 && this.security.every(({ length }) => length)
  }

  /** The schema that the description has for an answer with this status. */
  schemaFor(status: number): unknown {
    const keys = [String(status), `${String(status)[0]}xx`, ...(status >= 400 ? ['default'] : [])]
    const outcome = keys.map((wanted) => this.#outcomes.find(({ key }) => key.toLowerCase() === wanted)).find(Boolean)
    return (outcome ?? this.#outcomes.find((one) => one.status === status))?.schema?.written
  }
}
