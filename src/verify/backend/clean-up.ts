/** Removes what the run has made, and says what is left. */
import { show } from '../../values/json.ts'
import type { Operation } from '../api/operation.ts'
import type { Leftover } from '../types.ts'
import type { Backend } from './backend.ts'
import { NOBODY, succeeded } from './client.ts'
import { identityOf, type Row } from './ledger.ts'

/** The operations that can remove a record of the run's own, the most direct first. */
export function removersOf({ api }: Backend, { model, origin }: Pick<Row, 'model' | 'origin'>): Operation[] {
  const fits = (one: Operation): boolean =>
    one.removes &&
    (one.isOnItem
      ? api.reaches(one, origin)
      : one.keys.length
        ? one.slot === origin.slot
        : one.reach === 'user' && api.models.get(one.agreement.auth?.store ?? '') === model)
  return api
    .on(model)
    .filter(fits)
    .toSorted((a, b) => Number(b.isOnItem) - Number(a.isOnItem))
}

/** Notes in `stuck` why it could not. */
export async function remove(backend: Backend, row: Row): Promise<void> {
  let reason = 'No agreement removes it.'
  for (const remover of removersOf(backend, row)) {
    try {
      const maker = row.user === NOBODY ? undefined : row.user
      const user = remover.reach === 'user' ? await backend.users.sessionOf(row) : maker
      if (remover.reach === 'user' && !user) continue
      const { actual, request, address } = await backend.perform(remover, { subject: row, user })
      const wasGone =
        [404, 410].includes(actual.status) &&
        !address.isUnsure &&
        !(await backend.client.isNoRoute(remover, request, actual))
      if (wasGone || (succeeded(actual) && !backend.falseRemovals.has(remover))) return void backend.ledger.remove(row)
      row.isRemoved = false
      reason = `"${remover.id}" answered ${actual.status}${succeeded(actual) ? ', and does not remove' : ''}.`
    } catch (error) {
      reason = `"${remover.id}" could not remove it. ${(error as Error).message}`
    }
  }
  row.stuck = reason
}

/** The latest go first, so that no record is removed while another refers to it. */
export async function cleanUp(backend: Backend, keeps: (row: Row) => boolean = () => false): Promise<void> {
  backend.isCleaning = true
  const { ledger } = backend
  for (const row of ledger.live().toReversed()) if (!row.isRemoved && !keeps(row)) await remove(backend, row)
  backend.isCleaning = false
}

export function leftoversOf({ ledger, ownership }: Backend): Leftover[] {
  const made = ledger.live().map(({ model, fields, origin, located, stuck = 'The run ended first.' }) => {
    const identity = identityOf(model, fields) ?? located
    return {
      id: origin.id,
      record: identity === undefined ? `one of ${model.name}` : `${model.name} ${show(identity)}`,
      reason: stuck,
    }
  })
  return [...made, ...ownership.unknown]
}
