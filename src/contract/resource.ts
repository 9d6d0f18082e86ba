/** Reads a resource: a collection of records with its six REST operations. */

import { copy, type Fields, isFields, isText, listOf, mapFields, own, show } from '../values/json.ts'
import { isMatcher } from '../values/matchers/define.ts'
import type { Report } from '../values/report.ts'
import { below } from '../values/report.ts'
import { suggest } from '../values/suggest.ts'
import { readAgreement } from './agreement.ts'
import { explicitAnswers, isExplicit } from './explicit-resource.ts'
import { collection as COLLECTION } from './keys/resource.ts'
import { checkKeys } from './keys/section.ts'
import { readScenarios } from './layer.ts'
import type { AgreementModel, Collection, ResourceOperation, Surroundings } from './model.ts'
import { joinPaths } from './path.ts'
import { escapePath } from './path-syntax.ts'

export const FIELD_TYPES: Fields = {
  string: { $is: 'text', type: 'words' },
  number: { $is: 'float' },
  datetime: { $is: 'date' },
  date: { $is: 'date', format: 'YYYY-MM-DD' },
  text: { $is: 'text', type: 'sentence' },
  ...Object.fromEntries(
    ['integer', 'float', 'boolean', 'name', 'email', 'phone', 'address', 'uuid4'].map(($is) => [$is, { $is }]),
  ),
}

function fieldTemplate(written: unknown, report: Report): unknown {
  if (isMatcher(written)) return written
  if (isFields(written)) return mapFields(written, (item, key) => fieldTemplate(item, below(report, key)))
  if (Array.isArray(written)) return { $is: 'list', of: fieldTemplate(written[0], below(report, 0)) }
  const known = own(FIELD_TYPES, String(written))
  if (!known) report([], `${show(written)} is no field type.`, suggest(written, Object.keys(FIELD_TYPES)))
  return known ?? FIELD_TYPES.string
}

/** Records show the fields that the contract does not declare. One that some records lack is optional. */
function inferredFields(records: Fields[]): Fields {
  const names = new Set(records.flatMap(Object.keys).filter((name) => name !== 'id'))
  return Object.fromEntries(
    [...names].map((name) => {
      const values = records.map((record) => own(record, name))
      const example = { $is: 'like', of: values.find((value) => value != null) ?? null }
      const nullable = values.includes(null) ? { $is: 'anyOf', values: [example, null] } : example
      return [name, values.includes(undefined) ? { $is: 'optional', of: nullable } : nullable]
    }),
  )
}

function singular(name: string): string {
  const camel = name.replace(/[^a-z\d]+(.?)/gi, (_, next: string) => next.toUpperCase())
  return camel
    .replace(/ies$/, 'y')
    .replace(/lves$/, 'lf')
    .replace(/(?<=ss|x|ch|sh)es$|(?<!s)s$/, '')
}

function readCollection(written: Fields, base: string, parent: Collection | undefined, report: Report): Collection {
  const kept = checkKeys(written, COLLECTION, report)
  const records = copy(kept.records as Fields[] | undefined)
  const ids = new Set<string>()
  records?.forEach(({ id }, at) => {
    if (id != null && ids.has(String(id))) report(['records', at, 'id'], `The id ${show(id)} repeats.`, 'Change it.')
    ids.add(String(id))
  })
  const declared = fieldTemplate(kept.fields ?? {}, below(report, 'fields')) as Fields
  const name = String(kept.name ?? 'unnamed')
  const textIds = records?.some(({ id }) => isText(id))
  const id = textIds ? { $is: 'like', of: 'id' } : { $is: 'integer' }
  const key = parent && `${singular(parent.name)}Id`
  return {
    name: name.split('/').findLast(Boolean) as string,
    path: joinPaths(parent ? `${parent.path}/:${key}` : base, escapePath(name)).replace(/\/$/, ''),
    fields: {
      id,
      ...(key && { [key]: parent.fields.id }),
      ...inferredFields(records ?? []),
      ...declared,
    },
    declared: Object.keys(declared),
    count: Number(kept.count ?? 0),
    records,
    parent: key ? { collection: parent, key } : undefined,
  }
}

const OPERATIONS: [ResourceOperation, method: string, onRecord: boolean, status: number][] = [
  ['list', 'GET', false, 200],
  ['create', 'POST', false, 201],
  ['get', 'GET', true, 200],
  ['replace', 'PUT', true, 200],
  ['patch', 'PATCH', true, 200],
  ['delete', 'DELETE', true, 204],
]

function operationsOf(collection: Collection, around: Surroundings, report: Report): AgreementModel[] {
  return OPERATIONS.flatMap(([operation, method, onRecord, status]) => {
    const path = onRecord ? `${collection.path}/:id` : collection.path
    const request = { method: method === 'GET' ? ['GET', 'HEAD'] : method, path }
    const agreement = readAgreement({ request, response: {} }, { ...around, prefix: '' }, report)
    const body = operation === 'list' ? { $is: 'list', of: collection.fields } : collection.fields
    return listOf(agreement).map((made) => ({
      ...made,
      id: `${method} ${path}`,
      title: `${operation[0]?.toUpperCase()}${operation.slice(1)} ${operation === 'list' ? '' : 'a record of '}${collection.name}`,
      response: status === 204 ? { status } : { status, body },
      resource: { collection, operation },
    }))
  })
}

function readTree(written: unknown, around: Surroundings, report: Report, parent?: Collection): AgreementModel[] {
  const options = isText(written) ? { name: written } : written
  if (!isFields(options) || options.name == null || around.prefix.length > 2000) {
    report([], 'The resource has no "name".', 'Write resource: { name: todos }')
    return []
  }
  const children = (read: (child: unknown, report: Report) => AgreementModel[]): AgreementModel[] =>
    listOf(options.resource).flatMap((child, at) =>
      read(child, Array.isArray(options.resource) ? below(report, 'resource', at) : below(report, 'resource')),
    )
  if (isExplicit(options)) {
    const name = String(checkKeys(options, COLLECTION, report).name)
    const base = parent ? `${parent.path}/:${singular(parent.name)}Id` : around.prefix
    const prefix = joinPaths(base, escapePath(name))
    return [
      ...explicitAnswers(options, { ...around, prefix }, report),
      ...children((child, here) => {
        const id = String(own(child, 'id') ?? '*')
        const segment = id === '*' ? `:${singular(name)}Id` : escapePath(id)
        return readTree(child, { ...around, prefix: `${prefix}/${segment}` }, here)
      }),
    ]
  }
  const collection = readCollection(options, around.prefix, parent, report)
  return [
    ...operationsOf(collection, around, report),
    ...children((child, here) => readTree(child, { ...around, prefix: collection.path }, here, collection)),
  ]
}

export function readResource(entry: Fields, around: Surroundings, report: Report): AgreementModel[] {
  const scenarios = readScenarios(entry.scenarios, report)
  const description = entry.description?.toString()
  const trees = listOf(entry.resource ?? {}).flatMap((tree) => readTree(tree, around, below(report, 'resource')))
  return trees.map((agreement) => ({ ...agreement, description, scenarios, generated: true }))
}
