import type { Parameter } from '../../surface/parameter.ts'
import { append } from '../../values/groups.ts'
import { copy, type Fields } from '../../values/json.ts'
import { union } from '../../values/template/union.ts'
import { contentOf } from '../api/content.ts'
import type { Operation } from '../api/reference.ts'
import { mediaOf } from './responses.ts'

/** One agreement's share in an operation. */
export interface Member {
  operation: Operation
  /** From its names for the path's parameters to those of the shared template. */
  names: Map<string, string>
}

/** OpenAPI ignores these as parameters: media types and security schemes say them. */
const RESERVED_HEADERS = ['accept', 'content-type', 'authorization']

export function parameterObjects(members: Member[]): Fields[] {
  const alike = new Map<string, Parameter[]>()
  for (const { operation, names } of members) {
    for (const parameter of operation.parameters) {
      const name = parameter.in === 'path' ? names.get(parameter.name) : parameter.name
      if (name === undefined || (parameter.in === 'header' && RESERVED_HEADERS.includes(name))) continue
      append(alike, `${parameter.in} ${name}`, { ...parameter, name })
    }
  }
  return [...alike.values()].map((all) => {
    const { name, in: place, schema } = all[0] as Parameter
    return {
      name,
      in: place,
      required: place === 'path' || all.filter(({ required }) => required).length === members.length,
      description: all.find(({ description }) => description)?.description,
      ...(place === 'query' && schema.type === 'object' && { style: 'deepObject', explode: true }),
      schema: union(all.map(({ schema }) => schema)),
    }
  })
}

export function requestBodyOf(operations: Operation[]): Fields | undefined {
  const bodies = operations.flatMap(({ agreement, body, examples: { request } }) => {
    if (body === undefined) return []
    const content = contentOf(request?.body?.content, request?.headers['content-type'])
    // A form's example is its fields, which the schema speaks of, and not its text.
    const example = content && !request?.missing.length ? { ...content, value: copy(request?.body?.value) } : undefined
    const name = operations.length > 1 ? agreement.id : 'default'
    return { name, type: content?.type ?? 'application/json', shape: body, example }
  })
  return bodies.length ? { required: bodies.length === operations.length, content: mediaOf(bodies) } : undefined
}
