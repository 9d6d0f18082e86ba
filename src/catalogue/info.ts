/** What a catalogue tells users and the panel of its agreements and scenarios. */

import type { AgreementModel } from '../contract/model.ts'
import type { Overlay, Source } from '../contract/types.ts'

import { copy } from '../values/json.ts'

import { bodyShape } from './bindings.ts'

export interface AgreementInfo {
  id: string
  title?: string
  description?: string
  tags: string[]
  methods: string[]
  host?: string
  path: string
  source?: Source
  /** The names of its own scenarios. */
  scenarios: string[]
  /** As the contract writes them. A response function has none of these. */
  response: Pick<Overlay, 'status' | 'delay' | 'body'>
}

export interface ScenarioInfo {
  name: string
  builtIn: boolean
  /** The ids of the agreements that define it. */
  agreements: string[]
}

export function infoOf(agreement: AgreementModel): AgreementInfo {
  const { id, title, description, tags, source, request, response, scenarios } = agreement
  const { status, delay } = response
  const body = () => (agreement.generated ? bodyShape(agreement) : response.body)
  const where = { methods: request.methods, host: request.host, path: request.path.text }
  return {
    id,
    title,
    description,
    tags,
    source,
    ...where,
    scenarios: [...scenarios.keys()],
    // A copy, so that a reader cannot change the contract.
    get response() {
      return { status, delay, body: ArrayBuffer.isView(response.body) ? response.body : copy(body()) }
    },
  }
}
