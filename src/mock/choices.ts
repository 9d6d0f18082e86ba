/** What has been chosen on top of the contracts: scenarios, pins, overrides, and how far each sequence is. */

import { type AnyOverlay, acceptedScenario, BUILT_INS, fails, scenarioOf } from '../catalogue/overlay.ts'
import { preferredOverlay } from '../catalogue/preference.ts'
import type { AgreementModel } from '../contract/model.ts'
import { suggest } from '../values/suggest.ts'
import type { MockRequest } from '../values/template/scope.ts'
import type { Call, Undo } from './types.ts'

/** An override that is in force. */
export interface ActiveOverride {
  id: string
  overlay: AnyOverlay
  /** With none, it is for every request. */
  applies?(request: MockRequest): boolean
  left: number
}

export interface Chosen {
  overlays: AnyOverlay[]
  labels: Call['overlays']
  /** How many requests the agreement had before this one. */
  hit: number
}

/** An overlay that is on every request of an agreement. A pin and an override go by that agreement's id. */
export interface Standing {
  kind: 'scenario' | 'pin' | 'override'
  name: string
  overlay: AnyOverlay
}

export class Choices {
  scenarios: string[] = []
  readonly pins = new Map<string, string>()
  readonly #overrides = new Set<ActiveOverride>()
  readonly #hits = new Map<string, number>()

  pin(agreement: AgreementModel, name: string | null | undefined): void {
    if (name == null) this.pins.delete(agreement.id)
    else if (scenarioOf(agreement, name)) this.pins.set(agreement.id, name)
    else {
      const known = [...agreement.scenarios.keys(), ...Object.keys(BUILT_INS)]
      throw new Error(`"${agreement.id}" has no scenario "${name}". ${suggest(name, known)}`)
    }
  }

  override(active: ActiveOverride): Undo {
    this.#overrides.add(active)
    return () => void this.#overrides.delete(active)
  }

  switch(on: string[] = [], off: string[] = []): void {
    this.scenarios = [...this.scenarios.filter((name) => !on.includes(name) && !off.includes(name)), ...on]
  }

  /** Weakest first. */
  standing(agreement: AgreementModel): Standing[] {
    const { id } = agreement
    const pinned = this.pins.get(id)
    const lasting = [...this.#overrides].filter((one) => one.id === id && one.left === Infinity && !one.applies)
    return [
      ...this.scenarios.map((name) => ({ kind: 'scenario', name, overlay: scenarioOf(agreement, name) })),
      { kind: 'pin', name: id, overlay: pinned && scenarioOf(agreement, pinned) },
      ...lasting.map(({ overlay }) => ({ kind: 'override', name: id, overlay })),
    ].filter((one): one is Standing => !!one.overlay)
  }

  /** The overlays for one request, weakest first. It moves the sequence on, and uses up overrides. */
  take(agreement: AgreementModel, request: MockRequest, scenarios: string[] = this.scenarios): Chosen {
    const { id, sequence, cycle } = agreement
    const hit = this.#hits.get(id) ?? 0
    this.#hits.set(id, hit + 1)
    const chosen: Chosen = { overlays: [], labels: [], hit }
    const apply = (kind: Call['overlays'][number]['kind'], name: string, overlay: AnyOverlay | undefined): void => {
      if (overlay && chosen.overlays.push(overlay)) chosen.labels.push({ kind, name })
    }
    if (sequence.length) {
      const step = cycle ? hit % sequence.length : Math.min(hit, sequence.length - 1)
      apply('sequence', `step ${step + 1}`, sequence[step])
    }
    for (const name of scenarios) apply('scenario', name, scenarioOf(agreement, name))
    const pinned = this.pins.get(id)
    if (pinned) apply('pin', pinned, scenarioOf(agreement, pinned))
    for (const active of this.#overrides) {
      if (active.id !== id || active.applies?.(request) === false) continue
      if (--active.left === 0) this.#overrides.delete(active)
      apply('override', Object.keys(active.overlay).join(', '), active.overlay)
    }
    const [preference, preferred] = preferredOverlay(agreement, request.headers.prefer) ?? []
    if (preference) apply('scenario', preference, preferred)
    const accepted = acceptedScenario(agreement, request.headers.accept)
    if (accepted && !chosen.overlays.some(fails)) {
      chosen.overlays.unshift(scenarioOf(agreement, accepted) as AnyOverlay)
      chosen.labels.unshift({ kind: 'scenario', name: accepted })
    }
    return chosen
  }

  reset(scenarios: readonly string[]): void {
    this.scenarios = [...scenarios]
    this.pins.clear()
    this.#overrides.clear()
    this.#hits.clear()
  }
}
