/** Finds the choices that are on and change nothing, and the choice that is in their way. */
import { fails, isUnanswered, stack } from '../catalogue/overlay.ts'
import type { AgreementModel } from '../contract/model.ts'
import { canonical } from '../values/json.ts'
import type { Standing } from './choices.ts'
import type { Session } from './session.ts'

/** A scenario by its name, a pin or an override by its agreement's id, or the chosen user. */
export interface Choice {
  kind: Standing['kind'] | 'user'
  name: string
}

export interface Overruling {
  choice: Choice
  by: Choice
  /** The ids of the agreements on which that is so. Left out when the choice has no effect anywhere. */
  agreements?: string[]
}

/** What the app can tell of an answer under these overlays. */
function effectOf({ response }: AgreementModel, overlays: Standing[]): string {
  const all = overlays.map(({ overlay }) => overlay)
  const over = stack(all)
  if (over.live ?? response.live) return 'live'
  if (over.delay === 'forever') return 'forever'
  if (isUnanswered(over)) return canonical([over.fault, over.delay])
  // An overlay with no status of its own is meant for a success, which the app does not get.
  const shown = fails(over) ? { ...stack(all.filter(({ status }) => status)), delay: over.delay } : over
  return canonical({ ...shown, live: false })
}

/** The strongest other overlay without which `own` would show. */
function rivalOf(agreement: AgreementModel, all: Standing[], own: Standing): Standing | undefined {
  const effect = (overlays: Standing[]): string => effectOf(agreement, overlays)
  const shows = (overlays: Standing[]): boolean => effect(overlays) !== effect(overlays.filter((one) => one !== own))
  if (shows(all) || !shows([own])) return undefined
  const differing = all.filter((other) => effect([other]) !== effect([own]))
  return differing.findLast((other) => !shows(all.filter((one) => one === own || one === other)))
}

/** The overlay that answers a success whoever asks, or lets the real backend answer. */
function rivalOfUser({ auth }: AgreementModel, all: Standing[]): Standing | undefined {
  const over = stack(all.map(({ overlay }) => overlay))
  if (!auth || auth.need === 'none') return undefined
  if (over.live) return all.findLast(({ overlay }) => overlay.live)
  return over.status && over.replaced && !fails(over) ? all.findLast(({ overlay }) => overlay.status) : undefined
}

export function overrulings({ catalogue, choices, signIn }: Session): Overruling[] {
  const found = new Map<string, Required<Overruling>>()
  const inEffect = new Set<string>()
  const keyOf = ({ kind, name }: Choice): string => `${kind} ${name}`
  const note = ({ id }: AgreementModel, choice: Choice, by: Choice | undefined): void => {
    if (!by) return void inEffect.add(keyOf(choice))
    const key = `${keyOf(choice)}\n${keyOf(by)}`
    if (!found.has(key)) found.set(key, { choice, by, agreements: [] })
    found.get(key)?.agreements.push(id)
  }
  for (const agreement of catalogue.all) {
    const all = choices.standing(agreement)
    for (const own of all) note(agreement, own, all.length > 1 ? rivalOf(agreement, all, own) : undefined)
    if (signIn.user !== undefined && agreement.auth && agreement.auth.need !== 'none')
      note(agreement, { kind: 'user', name: '' }, rivalOfUser(agreement, all))
  }
  return [...found.values()]
    .sort((a, b) => b.agreements.length - a.agreements.length)
    .map((one) => (inEffect.has(keyOf(one.choice)) ? one : { choice: one.choice, by: one.by }))
}
