/** The paging, filters and search of a `list` action, from the names of the operation's query parameters. */
import { wordsOf } from '../../../values/believable/field.ts'
import type { Fields } from '../../../values/json.ts'
import { mainShape } from '../../../values/schema/generate/envelope.ts'
import { type PagingRole, pagingRole } from '../../../values/schema/paging-names.ts'
import { keywordOf } from '../../../values/schema/shape.ts'
import { filled } from '../../foreign.ts'
import type { Converted } from '../agreement.ts'
import { type Subject, scalarTypes } from './subject.ts'

const SEARCH = /^(q|query|search|keywords?|search (term|text|query))$/
const SEARCHED = /^(name|title|description|summary|user ?name|email|(first|last|full) name)$/
/** They are named like fields, but say how to list. */
const NO_FILTER = /^(sort|order|direction|fields|format|expand|include|since|until|before|from|to|created|updated)$/
/** For an API that turns pages and does not say how long one is. */
const USUAL_LIMIT = 20

/** `page[size]` is read as the nested key that it is. */
const fromQuery = (name: string): string => `{:query.${name.replace(/\[(\w+)\]/g, '.$1')}}`

function queryNames({ agreement }: Converted): string[] {
  const inQuery = (agreement.request.parameters ?? []).filter((one) => one.in === 'query' && one.schema)
  return inQuery.map(({ name }) => name).filter((name) => /^[\w-]+(\[\w+\])*$/.test(name))
}

/** `parameter` is the one by which the API turns pages. */
export function pagingOf(converted: Converted): { keys: Fields; parameter?: string } {
  const named = (role: PagingRole): string | undefined =>
    queryNames(converted).find((name) => {
      const types = converted.typesOf(name)
      const isNumber = types.includes('integer') || types.includes('number')
      // An `after` that is a time is a filter.
      return (
        pagingRole(name) === role &&
        (role === 'after'
          ? !converted.keywordOf(name, 'format')
          : isNumber || role === 'limit' || !converted.keywordOf(name, 'maxLength'))
      )
    })
  const turner = (['page', 'offset', 'after'] as const).find(named)
  const [parameter, limit] = [turner && named(turner), named('limit')]
  const size = Number(limit && converted.keywordOf(limit, 'default')) || (turner === 'page' ? USUAL_LIMIT : 0)
  const keys: Fields = { limit: size > 0 ? (limit ? [fromQuery(limit), size] : size) : limit && fromQuery(limit) }
  if (turner && parameter) keys[turner] = fromQuery(parameter)
  if (
    turner === 'page' &&
    parameter &&
    (converted.keywordOf(parameter, 'default') ?? converted.keywordOf(parameter, 'minimum')) === 0
  )
    keys.firstPage = 0
  return { keys, parameter }
}

/** A parameter filters by the field of its name, unless it also takes values that the field cannot have, such as `all`. */
export function filtersOf(converted: Converted, record: Subject): { where: Fields; search?: Fields } {
  const fields = [...record.shape.properties.keys()].filter((field) => scalarTypes(record, field).length)
  const where: Fields = {}
  let search: Fields | undefined
  for (const name of queryNames(converted)) {
    const words = wordsOf(name).replace(/^filter /, '')
    const field = fields.find((one) => wordsOf(one) === words)
    const searched = filled(fields.filter((one) => SEARCHED.test(wordsOf(one))))
    if (SEARCH.test(words) && searched) search ??= { text: fromQuery(name), in: searched }
    if (!field || pagingRole(name) || NO_FILTER.test(words) || converted.typesOf(name).includes('object')) continue
    if (converted.typesOf(name).includes('boolean') !== scalarTypes(record, field).includes('boolean')) continue
    const shape = mainShape(record.root, record.shape.properties.get(field) ?? [])
    const possible = (shape && keywordOf(shape, 'enum')) as unknown[] | undefined
    const offered = (converted.keywordOf(name, 'enum') ?? []) as unknown[]
    if (offered.every((value) => value === null || possible?.includes(value))) where[field] = fromQuery(name)
  }
  return { where, search }
}
