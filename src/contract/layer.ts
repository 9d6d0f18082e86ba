/** Reads a response or an overlay. */
import { type Fields, isFields, listOf, lowerKeys, show } from '../values/json.ts'
import { below, type Report } from '../values/report.ts'
import { overlay } from './keys/response.ts'
import { checkKeys } from './keys/section.ts'
import type { Layer } from './model.ts'
import { delayOf, statusOf } from './scalars.ts'

export const namesOf = (written: unknown): string[] => listOf(written).map(String)

export function readLayer(written: unknown, report: Report): Layer {
  if (!isFields(written)) {
    report([], `Expected an object with the keys of a response, got ${show(written)}.`, 'Write { status, body }.')
    return {}
  }
  const layer: Layer = checkKeys(written, overlay, report)
  if (layer.file && layer.body != null) report(['file'], 'There is both a "file" and a "body".', 'Keep one.')
  if (layer.status) layer.status = statusOf(layer.status) ?? layer.status
  if (layer.headers) layer.headers = lowerKeys(layer.headers)
  if (layer.delay) layer.delay = delayOf(layer.delay)
  for (const key of ['activate', 'deactivate'] as const) if (key in layer) layer[key] = namesOf(layer[key])
  return layer
}

export function readScenarios(written: unknown, report: Report): Map<string, Layer> {
  const scenarios = new Map<string, Layer>()
  for (const [name, one] of Object.entries((written ?? {}) as Fields)) {
    const here = below(report, 'scenarios', name)
    if (!name.trim() || name.includes(','))
      here([], `A scenario cannot be named ${show(name)}.`, 'Use a name without commas.')
    scenarios.set(name, readLayer(one ?? {}, here))
  }
  return scenarios
}
