/** How a list is searched, sorted and paged, from the names of the operation's parameters. */
import type { Fields } from '../../../../values/json.ts'
import { type PagingRole, pagingRole } from '../../../../values/schema/paging-names.ts'
import { filled } from '../../../foreign.ts'
import type { Kind } from '../model/kind.ts'
import { bodyInputs, type Input, type Route } from '../reading/route.ts'

const SEARCH = /^(filter )?(q|query|search|keywords?|term|(full )?text search|search (term|text|query|string))$/
const SEARCHED = /^(name|title|description|summary|user ?name|email|(first|last|full|display) name|text|content|body)$/
const SORT = /^(sort|ordering|sorting|sort (by|field|key|column)|order ?by)$/
const DIRECTION = /^((sort|order) )?(order|direction|dir)$/

/** For an API that turns pages and does not say how long one is. */
const USUAL_LIMIT = 20

/** A search that is sent by POST has its parameters in the body too. */
export function listInputs(route: Route): Input[] {
  const sent = bodyInputs(route)
  const groups = sent.filter(({ words }) => /^(filters?|where|criteria|pag(e|ing|ination|eable))$/.test(words))
  return [...route.query, ...sent, ...groups.flatMap(({ property }) => bodyInputs(route, [property.name]))]
}

/** `parameter` is the one of the query by which the API turns pages. */
export function pagingOf(inputs: Input[]): { keys: Fields; parameter?: string } {
  const named = (role: PagingRole): Input | undefined =>
    inputs.find(({ words, property }) => {
      if (pagingRole(words) !== role || property.object) return false
      // An `after` that is a time is a filter.
      if (role === 'after') return !property.keyword('format')
      return role === 'limit' || property.scalar !== 'string' || !property.keyword('maxLength')
    })
  const turner = (['page', 'offset', 'after'] as const).find(named)
  const [turning, limit] = [turner && named(turner), named('limit')]
  const size = Number(limit?.property.keyword('default')) || (turner === 'page' ? USUAL_LIMIT : 0)
  const keys: Fields = { limit: size > 0 ? (limit ? [limit.placeholder, size] : size) : limit?.placeholder }
  if (turner && turning) keys[turner] = turning.placeholder
  const first = turning?.property.keyword('default') ?? turning?.property.keyword('minimum')
  if (turner === 'page' && (first === 0 || /zero-based|\(0\.\.N\)/i.test(turning?.description ?? '')))
    keys.firstPage = 0
  return { keys, parameter: turning?.parameter }
}

export function orderOf(inputs: Input[]): Fields {
  const isDirection = ({ property }: Input): boolean =>
    property.item?.values?.every((value) => value === null || /^(asc|desc)/i.test(String(value))) ?? false
  const texts = inputs.filter(({ property }) => property.scalar === 'string')
  const named = texts.find((one) => SORT.test(one.words))
  const order = texts.find(
    (one) => (DIRECTION.test(one.words) && named) || (/order|sort|dir/.test(one.words) && isDirection(one)),
  )
  const sort = named === order ? undefined : (named ?? texts.find((one) => one.words === 'order' && one !== order))
  const withDefault = (input?: Input): unknown => {
    const usual = input?.property.keyword('default')
    return (
      input && (typeof usual === 'string' && /^[\w,.-]+$/.test(usual) ? [input.placeholder, usual] : input.placeholder)
    )
  }
  return { sort: sort?.placeholder, order: sort ? withDefault(order) : order?.placeholder }
}

export function searchOf(inputs: Input[], kind: Kind): Fields | undefined {
  const input = inputs.find(({ words, property }) => SEARCH.test(words) && property.scalar === 'string')
  const fields = [...kind.fields.values()].filter(({ words, scalar }) => scalar && SEARCHED.test(words))
  // With no usual field, it looks in every text of the record.
  return input && { text: input.placeholder, in: filled(fields.map(({ name }) => name)) }
}
