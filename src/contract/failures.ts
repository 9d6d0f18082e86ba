/** A failure is a scenario: this settles which scenarios an agreement has, and which of them answers each failure. */

import type { FailureName } from '../records/failure.ts'
import { type Fields, mapFields } from '../values/json.ts'
import type { Report } from '../values/report.ts'
import { suggest } from '../values/suggest.ts'
import { type AgreementModel, FAILURES, type OverlayModel, type Surroundings } from './model.ts'

const NAMES = Object.keys(FAILURES) as FailureName[]

/** What `{:error}` says when the scenario is switched on, and nothing has really failed. */
const ERRORS: Record<FailureName, string> = {
  missing: 'There is no such record',
  invalid: 'The request is not valid',
  conflict: 'That value is taken',
  unauthorized: 'Nobody is signed in',
  forbidden: 'This user may not do that',
}

const USUAL_BODY = { error: '{:error}' }
const USUAL_BODY_WITH_DIFFERENCES = { ...USUAL_BODY, differences: '{:differences}' }

/** Whether a failure's body is ours, and so says nothing of the real API's. */
export const isUsualBody = (body: unknown): boolean => body === USUAL_BODY || body === USUAL_BODY_WITH_DIFFERENCES

/** A failure's scenario, with the usual status and body wherever it gives none. */
function failureOverlay(name: FailureName, written: OverlayModel = {}): OverlayModel {
  const hasBody = written.body !== undefined || written.file || written.schema !== undefined
  const body = name === 'invalid' || name === 'conflict' ? USUAL_BODY_WITH_DIFFERENCES : USUAL_BODY
  return {
    status: FAILURES[name],
    ...(!hasBody && { body }),
    ...written,
    values: { error: ERRORS[name], differences: [], ...written.values },
  }
}

const DEFAULTS = mapFields(FAILURES, (_, name) => failureOverlay(name as FailureName))

/** The overlay that answers when the agreement fails in this way. */
export function answerTo({ failures, scenarios }: AgreementModel, name: FailureName): OverlayModel {
  return scenarios.get(failures?.[name] ?? '') ?? (DEFAULTS[name] as OverlayModel)
}

/**
 * `canFail` says whether one of its own scenarios answers the failure of that name. For an agreement with no action
 * and no sign-in, such a name is a name like any other.
 */
export function withFailures(
  own: ReadonlyMap<string, OverlayModel>,
  around: Surroundings,
  canFail: (overlay: OverlayModel) => boolean,
  named?: { written: Fields; report: Report },
): Pick<AgreementModel, 'scenarios' | 'failures' | 'inherited'> {
  if (!around.scenarios && !named && !NAMES.some((name) => own.has(name))) return { scenarios: own }
  const outer = [...(around.scenarios ?? [])].filter(([name]) => !own.has(name))
  const scenarios = new Map([...own, ...outer.map(([name, { overlay }]) => [name, overlay] as const)])
  const failures: AgreementModel['failures'] = {}
  for (const name of NAMES)
    if (own.has(name) ? canFail(own.get(name) as OverlayModel) : scenarios.has(name)) failures[name] = name
  // A namespace's failure keeps its status where another answers that failure, since it can still be switched on.
  const written = Object.entries(failures).filter(([name]) => !own.has(name))
  for (const [name, scenario] of Object.entries(named?.written ?? {})) {
    if (!Object.hasOwn(FAILURES, name)) named?.report([name], `"${name}" is no failure.`, suggest(name, NAMES))
    else if (scenarios.has(String(scenario))) failures[name as FailureName] = String(scenario)
    else named?.report([name], `There is no scenario "${scenario}".`, suggest(scenario, scenarios.keys()))
  }
  for (const [scenario, name] of new Map([...written, ...Object.entries(failures)].map(([name, one]) => [one, name])))
    scenarios.set(scenario, failureOverlay(name as FailureName, scenarios.get(scenario)))
  return { scenarios, failures, inherited: new Map(outer.map(([name, { at }]) => [name, at])) }
}
