/** Which calls can be saved, and with what answer. */
import type { Call } from '../../src/index.ts'
import type { RecordedCall } from '../dev-actions.ts'
import type { CallResponse } from '../mock-types.ts'
import { isSocket } from './marks.ts'

/** What the journal has in place of a body that it did not keep. */
const NOT_KEPT = /^\((\d+ bytes|a stream)\)$/

/** What a real backend has answered. A miss has the mock's own 404 or nothing, unless `live` was on. */
export function realAnswer({ miss, outcome, response, noBackend }: Call): CallResponse | undefined {
  if (!response || noBackend || response.body === '(a stream)') return undefined
  return (miss ? response.status < 400 : outcome === 'live') ? response : undefined
}

export const isSavable = (call: Call): boolean => !isSocket(call) && !!(call.miss ?? realAnswer(call))

/** The calls that no agreement covers and that the backend has answered, oldest first. */
export function visitOf(calls: Call[]): Call[] {
  return calls.filter((call) => {
    const answer = call.miss && realAnswer(call)
    return answer && !(typeof answer.body === 'string' && NOT_KEPT.test(answer.body))
  })
}

export const recorded = (call: Call, response = realAnswer(call) as CallResponse): RecordedCall => ({
  request: call.request,
  response,
  typed: !realAnswer(call),
  drifted: !!call.drift?.length,
})
