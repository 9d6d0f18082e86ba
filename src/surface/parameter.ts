/** One parameter of a request, as the types and the reference show it. */
import type { Fields } from '../values/json.ts'

export const PLACES = ['path', 'query', 'header', 'cookie'] as const

export interface Parameter {
  name: string
  in: (typeof PLACES)[number]
  required: boolean
  schema: Fields
  /** For one that the mock does not check, such as a credential: what stands for it in the example request. */
  example?: unknown
  /** Markdown. */
  description?: string
}

/** A description with no users has no `auth`, so its import only lists the credentials among the parameters. */
export const isCredential = ({ name, in: place, description = '' }: Parameter): boolean =>
  description.startsWith('Credentials (') || (place === 'header' && name === 'authorization')
