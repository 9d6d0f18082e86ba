/** The text of the `.d.ts` file. */

import type { Entry } from '../../contract/types.ts'
import { Api, type BodyShape, type Endpoint } from '../../surface/describe.ts'
import type { Parameter } from '../../surface/parameter.ts'
import type { StreamShape } from '../../surface/stream-shape.ts'
import { aliasOf, block, comment, member, quote, typeOf } from './schema-type.ts'

export const TYPES_FILE = 'entente.d.ts'
export const TYPES_MARK = '// Written by "entente types".'

const OWN_NAMES = ['Agreements', 'Scenarios', 'Stores', 'EntenteRegistry', 'ArrayBuffer']

function parametersType(parameters: Parameter[], place: Parameter['in']): string {
  return block(
    parameters
      .filter((parameter) => parameter.in === place)
      .map(({ name, schema, required, description }) => comment(description) + member(name, typeOf(schema), !required)),
  )
}

const bodyType = (shape: BodyShape): string =>
  shape === undefined ? 'undefined' : shape === 'bytes' ? 'ArrayBuffer' : typeOf(shape)

function streamMembers({ kind, events, accepts }: StreamShape): string[] {
  const types = [...events].map(([event, schema]) => [event, typeOf(schema)] as const)
  return [
    member('message', [...new Set(types.map(([, type]) => type))].join(' | ') || 'unknown'),
    ...(kind === 'sse' ? [member('events', block(types.map(([event, type]) => member(event, type))))] : []),
    ...(kind === 'websocket' ? [member('accepts', accepts === undefined ? 'never' : typeOf(accepts))] : []),
  ]
}

function agreementMember({ agreement, parameters, body, variables, response, stream }: Endpoint): string {
  const { id, title, description, request, scenarios } = agreement
  const takesAnyBody = request.methods.some((method) => ['POST', 'PUT', 'PATCH'].includes(method))
  const parts = [
    member('params', parametersType(parameters, 'path')),
    member('query', parametersType(parameters, 'query')),
    member('body', bodyType(body ?? (takesAnyBody || undefined))),
    ...(variables ? [member('variables', typeOf(variables))] : []),
    member('response', bodyType(response)),
    ...(stream ? streamMembers(stream) : []),
    member('scenarios', [...scenarios.keys()].map(quote).join(' | ') || 'never'),
  ]
  return comment(title, description) + member(id, block(parts))
}

export function declarations(entries: Entry[]): string {
  const api = new Api(entries, { reserved: OWN_NAMES })
  const { session, endpoints, library } = api
  const scenarios = session.catalogue.scenarios.filter(({ builtIn }) => !builtIn)
  const sections = [
    `${TYPES_MARK} Change the contracts, not this file.\n/* eslint-disable */\n// biome-ignore-all lint: generated`,
    `export interface Agreements ${block(endpoints.map(agreementMember))}`,
    `export interface Scenarios ${block(scenarios.map(({ name }) => member(name, 'true')))}`,
    `export interface Stores ${block(api.storeSchemas().map(([name, schema]) => member(name, typeOf(schema))))}`,
    ...[...library.named.keys()].sort().map((name) => aliasOf(name, library.named)),
    `declare global ${block([
      `interface EntenteRegistry ${block(['agreements: Agreements', 'scenarios: keyof Scenarios', 'stores: Stores'])}`,
    ])}`,
  ]
  return `${sections.join('\n\n')}\n`
}
