/** What the contracts say of an API, in the one form that the types, the page and the OpenAPI document read. */

import { bodyShape, boundRecords } from '../catalogue/bindings.ts'
import { schemaOf } from '../catalogue/body.ts'
import { Catalogue } from '../catalogue/catalogue.ts'
import { exampleScope, namesFromText } from '../catalogue/dry-run.ts'
import { streamKind } from '../catalogue/messages.ts'
import { fails, isSuccess, stack } from '../catalogue/overlay.ts'
import type { AgreementModel, OverlayModel } from '../contract/model.ts'
import { normalise } from '../contract/normalise.ts'
import type { Entry } from '../contract/types.ts'
import { BODILESS } from '../http/exchange.ts'
import { Session } from '../mock/session.ts'
import type { Model } from '../records/model/model.ts'
import { storedShape, viewOf } from '../records/model/view.ts'
import { type Fields, isFields, listOf, own } from '../values/json.ts'
import { library } from '../values/lazy.ts'
import { isMatcher } from '../values/matchers/define.ts'
import { SOUND } from '../values/report.ts'
import { asFields, type Schema } from '../values/schema/structure.ts'
import { compile } from '../values/template/compile.ts'
import type { Reading } from '../values/template/template.ts'
import { union } from '../values/template/union.ts'
import { actionBody } from './actions.ts'
import { asDocumented, operationBody, variablesOf } from './graphql.ts'
import type { Parameter } from './parameter.ts'
import { parametersOf } from './parameters.ts'
import { SchemaLibrary } from './schema-library.ts'
import { type StreamShape, streamShape } from './stream-shape.ts'

/** `bytes` is a file, and undefined is no body at all. */
export type BodyShape = Schema | 'bytes' | undefined

export interface Endpoint {
  agreement: AgreementModel
  parameters: Parameter[]
  /** Of a description's operation: each way to authorise it, with what that asks for in words. */
  security?: string[][]
  body?: Schema
  /** The variables of a GraphQL operation. */
  variables?: Schema
  /** The body of a successful answer. */
  response: BodyShape
  stream?: StreamShape
  /** The namespaces and the resource that it belongs to, outermost first, as they were written. */
  around: Fields[]
}

/** The engine does not use a schema that it cannot compile, so neither do we. */
const usable = (schema: Schema | undefined): schema is Schema =>
  schema !== undefined && !library('schema').problem(schema)

interface ApiOptions {
  /** No schema gets one of these names. */
  reserved?: string[]
  /** The catalogue of the entries, if they have been read already. */
  catalogue?: Catalogue
  /** Leaves out what was only inferred from a description. */
  withoutInferred?: boolean
}

export class Api {
  readonly session: Session
  readonly library: SchemaLibrary
  readonly endpoints: Endpoint[]

  constructor(entries: Entry[], { reserved, catalogue = Catalogue.read(entries), withoutInferred }: ApiOptions = {}) {
    this.session = new Session(catalogue)
    this.library = new SchemaLibrary(reserved)
    const told = (one: AgreementModel): AgreementModel =>
      asDocumented(withoutInferred && one.imported ? { ...one, action: undefined } : one)
    // The catalogue has the agreements in this order, and with their final ids.
    const owners = entries.flatMap((entry) => normalise(entry, SOUND).map(() => entry))
    this.endpoints = this.session.catalogue.all.map((agreement, at) => this.#endpoint(told(agreement), owners[at]))
  }

  #endpoint(agreement: AgreementModel, entry: unknown): Endpoint {
    const trail = [entry]
    for (const key of agreement.at) trail.push(own(trail.at(-1), key))
    const written = agreement.generated ? undefined : trail.pop()
    const security = own(own(written, 'request'), 'x-security')
    const variables =
      agreement.request.graphql && this.library.adopt(variablesOf(agreement), `${agreement.id} variables`)
    return {
      agreement,
      parameters: parametersOf(
        agreement,
        ['parameters', 'x-parameters'].flatMap((key) => listOf(own(own(written, 'request'), key))),
        (schema, name) => usable(schema) && this.library.adopt(schema, name),
      ),
      security: Array.isArray(security) ? security.map((way) => listOf(way).map(String)) : undefined,
      body: variables ? operationBody(variables) : this.#requestShape(agreement),
      variables,
      response: this.#successShape(agreement),
      stream: streamShape(
        agreement,
        agreement.response.stream ? this.#reading(agreement, {}) : { values: {} },
        (schema) => (usable(schema) ? this.library.adopt(schema, `${agreement.id} message`) : {}),
      ),
      around: trail.filter(isFields),
    }
  }

  /** For a schema that a template holds. */
  readonly #adopt = (schema: Fields): Fields => (usable(schema) ? asFields(this.library.adopt(schema, 'field')) : {})

  #describe(shape: Fields): Schema {
    return compile(shape).describe({ values: {}, adopt: this.#adopt })
  }

  /** A record as an answer shows it. */
  #record(model: Model): Schema {
    return this.library.define(model, `${model.name} record`, () => this.#describe(viewOf(model).shape))
  }

  /** The schema of a record as it is kept, by the name of its store. */
  storeSchemas(): [name: string, Schema][] {
    return [...this.session.catalogue.models.byName].map(([name, model]) => {
      const isShownWhole = !viewOf(model).computed.length && ![...model.fields.values()].some(({ hidden }) => hidden)
      return [name, isShownWhole ? this.#record(model) : this.#describe(storedShape(model))]
    })
  }

  #requestShape(agreement: AgreementModel): Schema | undefined {
    const { id, request } = agreement
    if (usable(request.schema)) return this.library.adopt(request.schema, `${id} body`)
    const body = actionBody(agreement)
    const asksNothing = body === undefined || (isFields(body) && !Object.keys(body).length)
    return asksNothing
      ? undefined
      : compile(body).describe({ values: request.values ?? {}, exact: true, adopt: this.#adopt })
  }

  /** An agreement such as `/me` fails by default, and succeeds in a scenario. */
  #successShape(agreement: AgreementModel): BodyShape {
    const { response, scenarios, sequence } = agreement
    const successes = isSuccess(response.status)
      ? []
      : [...scenarios.values(), ...sequence].filter(
          ({ status, unchecked }) => status && isSuccess(status) && !unchecked,
        )
    const shapes = (successes.length ? successes : [{}]).map((overlay) => this.responseShape(agreement, overlay))
    const schemas = shapes.filter((shape) => shape !== undefined && shape !== 'bytes')
    return schemas.length > 1 ? union(schemas) : (schemas[0] ?? shapes[0])
  }

  /** The body of the agreement's answer, or of its answer under an overlay. */
  responseShape(agreement: AgreementModel, overlay: OverlayModel = {}): BodyShape {
    const { id, response, respond } = agreement
    const status = overlay.status ?? response.status
    if (BODILESS.includes(Number(status))) return undefined
    const kind = streamKind(response, stack([overlay]))
    if (kind) return kind === 'websocket' ? undefined : { type: 'string' }
    if (overlay.file ?? (overlay.body === undefined && response.file)) return 'bytes'
    const schema = overlay.unchecked ? undefined : schemaOf(response, overlay)
    if (usable(schema)) return this.library.adopt(schema, `${id} response`)
    const mustFit = isSuccess(status) && isSuccess(response.status) && !overlay.unchecked
    const ownBody = overlay.body !== undefined && !(mustFit && response.body !== undefined)
    // A failure runs no function, so without a body of its own it has none.
    if ((respond || agreement.action) && !ownBody && fails(overlay)) return undefined
    const template = bodyShape(agreement, ownBody ? overlay : response)
    if (template === undefined)
      return respond || agreement.handler || response.live || schema !== undefined ? {} : undefined
    return compile(template).describe(this.#reading(agreement, overlay, ownBody))
  }

  #reading(agreement: AgreementModel, overlay: OverlayModel, ownBody = false): Reading {
    return {
      values: examplesOf(agreement, ownBody ? overlay : {}),
      funcs: { ...agreement.response.funcs, ...overlay.funcs },
      fromText: namesFromText(agreement),
      adopt: this.#adopt,
      named: (written) => {
        const models = [...boundRecords(agreement).values()].flatMap(({ model }) => model ?? [])
        const model = models.find((one) => viewOf(one).shape === written)
        return model && asFields(this.#record(model))
      },
    }
  }
}

/** What each placeholder stands for. A matcher stays as written, since what it makes shows only one of its types. */
function examplesOf(agreement: AgreementModel, overlay: OverlayModel): Fields {
  const { request, response } = agreement
  const { values } = exampleScope(agreement, { ...overlay, edits: [] })
  const written = Object.entries({ ...response.values, ...request.values, ...overlay.values })
  return { ...values, ...Object.fromEntries(written.filter(([, value]) => isMatcher(value))) }
}
