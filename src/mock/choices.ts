/** What has been chosen on top of the contracts: scenarios, pins, overrides, and how far each sequence is. */
import { show } from '../contract/json.ts'
import { LAYER_RULES, readLayer } from '../contract/layer.ts'
import type { AgreementModel } from '../contract/model.ts'
import { suggest } from '../contract/suggest.ts'
import type { MockRequest } from '../contract/types.ts'
import { checkTemplate } from '../template/check.ts'
import { refusing } from './catalogue.ts'
import { checkOverlay } from './honesty.ts'
import { unlike } from './match.ts'
import { BUILT_INS, scenarioOf, type Variation } from './overlay.ts'
import type { Call, Override, RequestFilter, Undo } from './types.ts'

interface Standing {
  id: string
  overlay: Variation
  filter?: RequestFilter
  left: number
}

export interface Chosen {
  overlays: Variation[]
  labels: Call['overlays']
  /** How many requests the agreement had before this one. */
  hit: number
}

const OVERRIDE_KEYS = [...Object.keys(LAYER_RULES), 'body', 'patch', 'for', 'times']
const FILTER_KEYS = ['params', 'query', 'headers', 'cookies', 'body']

export class Choices {
  scenarios: string[] = []
  readonly pins = new Map<string, string>()
  readonly #overrides = new Set<Standing>()
  readonly #hits = new Map<string, number>()

  pin(agreement: AgreementModel, name: string | null | undefined): void {
    if (name == null) this.pins.delete(agreement.id)
    else if (scenarioOf(agreement, name)) this.pins.set(agreement.id, name)
    else {
      const known = [...agreement.scenarios.keys(), ...Object.keys(BUILT_INS)]
      throw new Error(`"${agreement.id}" has no scenario "${name}". ${suggest(name, known)}`)
    }
  }

  override(agreement: AgreementModel, written: Override): Undo {
    const standing = refusing((reportAt): Standing => {
      const report = reportAt('override')
      const overlay = readLayer(written, report)
      const { for: filter, times } = written ?? {}
      for (const [holder, known] of [
        [written, OVERRIDE_KEYS],
        [filter, FILTER_KEYS],
      ] as const) {
        const unknown = Object.keys(holder ?? {}).filter((key) => !known.includes(key))
        for (const key of unknown) report([], `"${key}" is no key here.`, suggest(key, known))
      }
      if (times !== undefined && !(Number.isInteger(times) && times > 0)) {
        report(['times'], `"times" cannot be ${show(times)}.`, 'Write a whole number above 0.')
      }
      checkTemplate(filter, report)
      checkOverlay(agreement, overlay, 'The override', report)
      return { id: agreement.id, overlay, filter, left: times ?? Infinity }
    })
    this.#overrides.add(standing)
    return () => void this.#overrides.delete(standing)
  }

  switch(on: string[] = [], off: string[] = []): void {
    this.scenarios = [...this.scenarios.filter((name) => !on.includes(name) && !off.includes(name)), ...on]
  }

  /** The overlays for one request, weakest first. It moves the sequence on, and uses up overrides. */
  take(agreement: AgreementModel, request: MockRequest, scenarios: string[] = this.scenarios): Chosen {
    const { id, sequence, cycle } = agreement
    const hit = this.#hits.get(id) ?? 0
    this.#hits.set(id, hit + 1)
    const chosen: Chosen = { overlays: [], labels: [], hit }
    const apply = (kind: Call['overlays'][number]['kind'], name: string, overlay: Variation | undefined): void => {
      if (overlay && chosen.overlays.push(overlay)) chosen.labels.push({ kind, name })
    }
    if (sequence.length) {
      const step = cycle ? hit % sequence.length : Math.min(hit, sequence.length - 1)
      apply('sequence', `step ${step + 1}`, sequence[step])
    }
    for (const name of scenarios) apply('scenario', name, scenarioOf(agreement, name))
    const pinned = this.pins.get(id)
    if (pinned) apply('pin', pinned, scenarioOf(agreement, pinned))
    for (const standing of this.#overrides) {
      if (standing.id !== id || (standing.filter && unlike(standing.filter, request).length)) continue
      if (--standing.left === 0) this.#overrides.delete(standing)
      apply('override', Object.keys(standing.overlay).join(', '), standing.overlay)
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
