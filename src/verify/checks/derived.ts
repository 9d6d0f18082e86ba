/** What a record shows of others follows them: its parent's fields, and the counts and lists of its children. */

import type { Derived } from '../../records/model/model.ts'
import { wordsOf } from '../../values/believable/field.ts'
import { type Difference, differs } from '../../values/difference.ts'
import { type Fields, isNumber, listOf, own, show } from '../../values/json.ts'
import { lookUp } from '../../values/template/placeholder.ts'
import { meets } from '../api/conditions.ts'
import { nounOf } from '../api/names.ts'
import type { Backend } from '../backend/backend.ts'
import { succeeded } from '../backend/client.ts'
import type { Exchange } from '../backend/exchange.ts'
import { isRecordOf, isSameRecord, type Row } from '../backend/ledger.ts'
import { Pages } from '../backend/pages.ts'
import type { Finding } from './checklist.ts'
import { factsOf } from './excuse.ts'
import type { Written } from './kept.ts'

const parentsOf = ({ above, referred }: Row): Row[] => [...new Set([...above, ...referred])]

/** What a new record should show of the records that it names. */
export function shownOfParents(row: Row): Written[] {
  const { model } = row
  const { imported } = row.origin.agreement
  const sole = model.relations.filter(
    (one) => !one.many && model.relations.filter(({ target }) => target === one.target).length === 1,
  )
  return sole.flatMap(({ field, as, target }): Written[] => {
    const parent = parentsOf(row).find((one) => one.model === target)
    const key = own(parent?.fields, target.key)
    if (!parent || key === undefined) return []
    const copies = [...model.derived.values()].flatMap(({ kind, name, path = '' }): Written[] => {
      const [first, ...rest] = path.split('.')
      const value =
        kind === 'field' && (first === as || first === field) ? lookUp(parent.fields, rest.join('.')) : undefined
      // A record has several addresses, and nothing says which of them a description's `issue_url` is.
      const isGuess = imported && /url$/i.test(name)
      return value === undefined || !parent.isOwn || isGuess ? [] : [[[name], value]]
    })
    return [
      [[field], key, imported],
      ...(as && as !== field ? [[[as, target.key], key, imported] as Written] : []),
      ...copies,
    ]
  })
}

async function readAgain(
  backend: Backend,
  row: Row,
): Promise<{ exchange: Exchange; fields?: Fields; index?: number } | undefined> {
  const read = await backend.read(row)
  if (read)
    return {
      exchange: read,
      fields: succeeded(read.actual) ? read.operation.layout.recordIn(read.actual, row.model.key) : undefined,
    }
  const list = row.isOwn ? backend.ownership.listOf(row.origin) : row.origin
  const isIt = isRecordOf(row)
  const page = list && (await new Pages(backend, list, { within: row.above }).scan(isIt)).pages.at(-1)
  return page && { exchange: page.exchange, fields: page.records?.find(isIt), index: page.records?.findIndex(isIt) }
}

/** What the field should be by the run's own children. Undefined when the run cannot tell. */
function expectation(
  backend: Backend,
  derived: Derived,
  parent: Row,
  exchange: Exchange,
): { children: Row[]; value?: unknown } | undefined {
  const { kind, relation, where, name, path = '', times } = derived
  const all = backend.ledger.live(relation?.source).filter((child) => parentsOf(child).includes(parent))
  const verdicts = all.map((child) =>
    exchange.user
      ? meets(where, ...factsOf(backend, exchange.operation, child, exchange.user))
      : meets(where, child.fields, {}),
  )
  if (verdicts.includes(undefined)) return undefined
  const children = all.filter((_, at) => verdicts[at])
  // Where a person wrote a create of one step, its record starts with no children.
  const { agreement, steps, model } = parent.origin
  const startsEmpty = parent.isOwn && !agreement.imported && steps.length === 1 && !model?.definition.nested?.length
  const first = startsEmpty && kind === 'count' ? 0 : own(parent.first, name)
  if (kind === 'list') return { children }
  if (kind === 'exists') return { children, value: first === true || children.length > 0 }
  const amount = ({ fields }: Row): number =>
    kind === 'count' ? 1 : Number(lookUp(fields, path)) * (times ? Number(lookUp(fields, times)) : 1)
  const value = children.reduce((sum, child) => sum + amount(child), Number(first))
  return isNumber(first) && !Number.isNaN(value) ? { children, value } : undefined
}

/** What is inferred from a description holds for `commentCount`, and need not for `openIssueCount`. */
const isPlainlyNamed = ({ name, relation }: Derived): boolean =>
  nounOf(wordsOf(name).replace(/\b(count|total|num|number of)\b/, '')) === nounOf(relation?.source.name ?? '')

/** After `child` was made or removed. Undefined when none of its parents derives anything from it. */
export async function checkParents(backend: Backend, child: Row): Promise<Finding | undefined> {
  let finding: Finding | undefined
  for (const parent of parentsOf(child).filter(({ isRemoved }) => !isRemoved)) {
    const fields = [...parent.model.derived.values()]
      .filter(({ relation }) => relation?.source === child.model)
      .filter((derived) => !child.origin.agreement.imported || isPlainlyNamed(derived))
    const read = fields.length ? await readAgain(backend, parent) : undefined
    if (!read?.fields) continue
    const { exchange } = read
    const differences = fields.flatMap((derived): Difference[] => {
      const [path, got] = [exchange.operation.layout.pathOf(derived.name, read.index), own(read.fields, derived.name)]
      const expected = expectation(backend, derived, parent, exchange)
      if (!path || got === undefined || !expected) return []
      if (derived.kind === 'list') {
        const isShown = listOf(got as Fields[]).some(
          (one) => isSameRecord(child.model, one, child.fields) ?? !child.isRemoved,
        )
        return isShown === expected.children.includes(child)
          ? []
          : differs(path, `a list ${isShown ? 'without the removed' : 'with the new'} record`, got)
      }
      // Others may write to a parent that is not the run's own, so there only a value that stays put is wrong.
      const isWrong = parent.isOwn
        ? Math.abs(Number(got) - Number(expected.value)) > 0.011
        : got === own(parent.first, derived.name) && got !== expected.value
      return isWrong ? differs(path, show(expected.value), got) : []
    })
    if (differences.length) return { exchange, differences }
    finding = { exchange }
  }
  return finding
}
