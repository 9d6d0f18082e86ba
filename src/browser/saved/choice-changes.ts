/** A tab saves what was changed in it, and not all that it has, so the choices of other tabs stay. */
import type { Edit } from '../../../devtools-panel/host.ts'
import type { MockState } from '../../mock/types.ts'
import { canonical, type Fields, isFields, isText, listOf } from '../../values/json.ts'

export interface Choices extends Partial<MockState> {
  edits?: Record<string, Edit>
  /** The notices that cannot be worked out anew at each load. */
  notices?: string[]
  /** The notices that the user has dismissed. */
  dismissed?: string[]
}

export type Change = (saved: Choices) => Choices

const fieldsOf = <Value>(fields: unknown, test: (value: unknown) => boolean): Record<string, Value> =>
  Object.fromEntries(Object.entries(isFields(fields) ? fields : {}).filter(([, value]) => test(value))) as Record<
    string,
    Value
  >

/** Keeps of what is saved only what has the right type. */
export function choicesIn({ scenarios, pins, seed, user, signedOut, edits, notices, dismissed }: Fields): Choices {
  const chosen = isFields(user) && isText(user.store) ? { store: user.store, id: user.id as string } : undefined
  return {
    scenarios: Array.isArray(scenarios) ? scenarios.filter(isText) : undefined,
    pins: fieldsOf(pins, isText),
    seed: typeof seed === 'string' || typeof seed === 'number' ? seed : undefined,
    user: user === null ? null : chosen,
    signedOut: signedOut === true || undefined,
    edits: fieldsOf(edits, isFields),
    notices: listOf(notices).filter(isText),
    dismissed: listOf(dismissed).filter(isText),
  }
}

/** `before` and `after` are what was in force in this tab. `usual` are the scenarios of the options. */
export function changeBetween(before: MockState, after: MockState, usual: string[]): Change {
  const kept = before.scenarios.filter((name) => after.scenarios.includes(name))
  // The later scenario wins, so one that has moved is switched on anew.
  const firstMoved = after.scenarios.findIndex((name, at) => name !== kept[at])
  const on = firstMoved < 0 ? [] : after.scenarios.slice(firstMoved)
  const off = before.scenarios.filter((name) => !kept.includes(name))
  const pinned = Object.keys({ ...before.pins, ...after.pins }).filter((id) => before.pins[id] !== after.pins[id])
  const others = (['user', 'signedOut'] as const).filter(
    (key) => canonical([before[key]]) !== canonical([after[key]]) || key in before !== key in after,
  )
  return (saved) => ({
    ...saved,
    ...((on.length || off.length) && {
      scenarios: [...(saved.scenarios ?? usual).filter((name) => !on.includes(name) && !off.includes(name)), ...on],
    }),
    pins: fieldsOf({ ...saved.pins, ...Object.fromEntries(pinned.map((id) => [id, after.pins[id]])) }, isText),
    ...Object.fromEntries(others.map((key) => [key, after[key]])),
  })
}

export const editChange =
  (id: string, edit: Edit | undefined): Change =>
  (saved) => ({ ...saved, edits: fieldsOf({ ...saved.edits, [id]: edit }, isFields) })
