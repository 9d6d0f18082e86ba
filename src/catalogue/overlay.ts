/** The one way to vary an answer: how overlays stack, and the built-in ones. */

import type { AgreementModel, OverlayModel } from '../contract/model.ts'
import type { BuiltInScenario } from '../contract/registry.ts'
import { preferredType } from '../http/accept.ts'
import { mediaType } from '../http/media-type.ts'
import { isFields, own, put } from '../values/json.ts'
import { UNKNOWN } from '../values/template/scope.ts'
import type { VariationName } from './variations/vary.ts'

/** What only a built-in scenario can do to a stream. */
interface StreamVariation {
  /** The least pause before a message, in milliseconds. */
  spacing?: number
  /** The stream opens, and neither sends nor answers. */
  silent?: boolean
  /** The connection is lost halfway. */
  cut?: boolean
}

export interface AnyOverlay extends OverlayModel, StreamVariation {
  /** A change of the whole body, which only a built-in scenario can ask for. */
  vary?: VariationName
}

/** Several overlays as one. */
export interface MergedOverlay extends OverlayModel, StreamVariation {
  /** What is done to the rendered body, in order. */
  edits: Pick<AnyOverlay, 'patch' | 'vary'>[]
  /** Whether the response's own body is replaced. */
  replaced?: boolean
}

export const BUILT_INS: Record<BuiltInScenario, AnyOverlay> = {
  slow: { delay: 2000, spacing: 1000 },
  loading: { delay: 'forever' },
  error: { status: 500, body: { error: 'Internal Server Error' } },
  offline: { fault: 'network' },
  empty: { vary: 'empty' },
  long: { vary: 'long' },
  sparse: { vary: 'sparse' },
  live: { live: true },
  interrupted: { cut: true },
}

const MEDIA_TYPE = /^(application|text|image|audio|video)\/[\w.+-]+$/

/** A stream opens at once, and is slow or silent from then on. */
const FOR_STREAMS: Record<string, AnyOverlay> = { ...BUILT_INS, slow: { spacing: 1000 }, loading: { silent: true } }

/** An agreement's own scenario wins over the built-in one of that name. */
export function scenarioOf(agreement: AgreementModel, name: string): AnyOverlay | undefined {
  return (
    agreement.scenarios.get(name) ??
    (own(agreement.response.stream ? FOR_STREAMS : BUILT_INS, name) as AnyOverlay | undefined)
  )
}

/** The scenario that is named for the media type which the request prefers to the response's own. */
export function acceptedScenario(
  { scenarios, response }: AgreementModel,
  accept: string | undefined,
): string | undefined {
  const others = accept && scenarios.size ? [...scenarios.keys()].filter((name) => MEDIA_TYPE.test(name)) : []
  if (!accept || !others.length) return undefined
  const preferred = preferredType(accept, [
    mediaType(response.headers?.['content-type'] ?? 'application/json'),
    ...others,
  ])
  return others.find((name) => name === preferred)
}

export function stack(overlays: AnyOverlay[]): MergedOverlay {
  let stacked: MergedOverlay = { edits: [] }
  for (const { patch: written, vary, headers, values, ...rest } of overlays) {
    // A patch is held against the success, so it says nothing of an earlier overlay's error.
    const isForSuccess = Number(stacked.status) >= 400 && !rest.status && !rest.unchecked
    const patch = isForSuccess ? undefined : written
    // A list that was emptied has no row left to repeat.
    if (vary === 'long') stacked.edits = stacked.edits.filter((edit) => edit.vary !== 'empty')
    // Another status with a schema of its own is another answer, whose body comes from that schema.
    if (rest.body !== undefined || rest.file || (rest.schema && rest.status)) {
      stacked = { ...stacked, body: undefined, file: undefined, edits: [], replaced: true }
    }
    if (rest.status && stacked.status) stacked.schema = undefined
    // The later overlay wins over `live` too. A patch is no whole answer, so a response that is live stays so.
    if (rest.status || rest.body !== undefined || rest.file || isUnanswered(rest)) stacked.live = false
    else if (stacked.live && (patch !== undefined || vary)) delete stacked.live
    stacked = { ...stacked, ...rest }
    if (headers) stacked.headers = { ...stacked.headers, ...headers }
    if (values) stacked.values = { ...stacked.values, ...values }
    if (patch !== undefined || vary) stacked.edits = [...stacked.edits, { patch, vary }]
  }
  return stacked
}

/** Whether no answer ever comes. */
export const isUnanswered = ({ fault, delay }: OverlayModel): boolean => !!fault || delay === 'forever'

/** Whether the overlays turn the answer into a failure. What a success would set off then stays undone. */
export function fails({ fault, status, delay }: OverlayModel): boolean {
  return !!fault || Number(status) >= 400 || delay === 'forever'
}

export function isSuccess(status: unknown): boolean {
  return typeof status !== 'number' || status < 300
}

/** Objects merge. A list sets the list, and each object in it is merged over the list's first item. */
export function applyPatch(target: unknown, patch: unknown): unknown {
  if (target === UNKNOWN) return target
  if (Array.isArray(patch)) {
    return patch.map((item) => (isFields(item) && Array.isArray(target) ? applyPatch(target[0], item) : item))
  }
  if (!isFields(patch) || !isFields(target)) return patch
  const merged = { ...target }
  for (const key of Object.keys(patch)) put(merged, key, applyPatch(own(target, key), patch[key]))
  return merged
}
