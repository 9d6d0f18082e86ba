/** Lists the operations of a description, each with its whole path and all of its parameters. */

import { mark, originOf } from '../../files/origins.ts'
import { type Fields, listOf, own } from '../../values/json.ts'
import { isReference } from '../../values/schema/ref.ts'
import { fieldsOf, textOf } from '../foreign.ts'
import { FORM } from '../request.ts'
import type { Api, Operation } from './api.ts'
import { prefixOf } from './servers.ts'

const METHODS = ['get', 'put', 'post', 'delete', 'options', 'head', 'patch', 'query']

/** OpenAPI 3.2 can describe the whole query as one form, whose fields are then the parameters. */
function spread(parameter: Fields, { references }: Api): Fields[] {
  if (parameter.in !== 'querystring') return [parameter]
  const { properties, required } = references.follow(own(own(parameter.content, FORM), 'schema'))
  return Object.entries(fieldsOf(properties)).map(([name, schema]) =>
    mark({ name, in: 'query', schema, required: listOf(required).includes(name) }, originOf(parameter)),
  )
}

const literalsOf = (search = ''): [string, string][] =>
  [...new URLSearchParams(search)].filter(([, value]) => !value.includes('{'))

export function operationsOf(api: Api): Operation[] {
  const { document, references, conversion } = api
  const paths = references.follow(document.paths)
  const templates = Object.keys(paths).filter((key) => !key.startsWith('x-'))
  conversion.noteOthers(paths, templates)
  return templates.flatMap((template) => {
    const written = paths[template]
    const item = references.follow(written)
    if (isReference(written)) conversion.noteOthers(written, ['$ref', 'summary', 'description'])
    conversion.noteOthers(item, [...METHODS, 'additionalOperations', 'summary', 'description', 'servers', 'parameters'])
    // Some documents tell operations on one path apart by a query or a fragment.
    const [, path = '', search = '', fragment] = /^([^?#]*)\??([^#]*)(?:#(.*))?$/s.exec(template) ?? []
    const usual = Object.entries(item).filter(([key]) => METHODS.includes(key))
    return [...usual, ...Object.entries(fieldsOf(item.additionalOperations))].map(([method, operation]) => {
      const fields = references.follow(operation)
      const prefix = prefixOf([fields, item, document], api)
      const rest = `/${path.replace(/^\/+/, '')}`
      const declared = [item, fields]
        .flatMap(({ parameters }) => listOf(parameters))
        .flatMap((one) => spread(references.follow(one), api))
      const parameters = new Map(
        [...prefix.parameters, ...declared]
          .filter(({ name }) => name != null)
          .map((one) => [`${one.in} ${one.name}`, one]),
      )
      // In `/#X-Amz-Target=ListTables` the fragment gives the value of one of the operation's parameters.
      const fixedIn = (place: string): [string, string][] =>
        literalsOf(fragment).filter(([name, value]) => value && parameters.has(`${place} ${name}`))
      const [query, headers] = [fixedIn('query'), fixedIn('header')]
      if (fragment && !query.length && !headers.length)
        conversion.note(paths, template, 'What follows "#" in this path is left out.')
      return {
        method: method.toUpperCase(),
        template,
        path: prefix.path + rest,
        prefix,
        query: Object.fromEntries([...literalsOf(search), ...query]),
        headers: Object.fromEntries(headers),
        fields,
        parameters: [...parameters.values()],
        name: textOf(fields.operationId) ?? `${method} ${path}`,
      }
    })
  })
}
