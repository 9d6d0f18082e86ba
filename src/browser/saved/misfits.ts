/** Names the records that a person entered, and that the contracts no longer describe. They stay as they are. */
import { misfitsOf } from '../../records/store.ts'
import type { Stores } from '../../records/stores.ts'
import { showDifference } from '../../values/difference.ts'

const NAMED = 3

export function misfitNotices(stores: Stores, names: Iterable<string>): string[] {
  return [...names].flatMap((name) => {
    const model = stores.models.get(name)
    // This spares a store that is in order the making of its first records.
    if (!model || !stores.changesOf(name)?.written.some(({ record }) => model.check(record).length)) return []
    const misfits = misfitsOf(stores, name)
    const lines = misfits
      .slice(0, NAMED)
      .map(({ id, differences }) => `${id} (${differences.map(showDifference).join('; ')})`)
    const more = misfits.length > NAMED ? `, and ${misfits.length - NAMED} more` : ''
    return lines.length
      ? `Records of "${name}" no longer fit the contracts: ${lines.join(', ')}${more}. They are kept until you edit or remove them.`
      : []
  })
}
