/** One parameter of a request, as the types and the reference show it. */
import { namesCredential } from '../contract/model.ts'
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

export const isCredential = (parameter: Parameter): boolean =>
  namesCredential(parameter) || (parameter.in === 'header' && parameter.name === 'authorization')
