/** One step of an action. A value that is not a name or a flag is a template. */
import type { FieldPath, Fields } from '../../values/json.ts'
import type { Conditions, StoreRef } from '../definition.ts'

export const VERBS = ['list', 'read', 'create', 'update', 'remove'] as const
export type Verb = (typeof VERBS)[number]

/** The keys that sort and page a list. Of a list of values, the first that is given counts. */
export const LIST_SETTINGS = ['sort', 'order', 'page', 'offset', 'end', 'after', 'limit'] as const
export type ListSetting = (typeof LIST_SETTINGS)[number]

export interface Step extends Partial<Record<ListSetting, unknown>> {
  verb: Verb
  store: StoreRef
  /** The step's path within its agreement, for placing faults. */
  at: FieldPath
  /** The name under which later steps and the response find its result. */
  as?: string
  /** The step runs only when this is given and not false. */
  if?: unknown
  /** The step's `missing` or `conflict` is no failure. */
  optional?: boolean
  /** The step only finds a record for the step after it, and is skipped and fails with that step. */
  isParent?: boolean
  /** With none, a step on one record finds the record whose key is `{:params.id}`. */
  where?: Conditions
  allow?: Conditions
  /** An update or a removal takes every record that `where` finds. */
  all?: boolean
  /** Makes a record that was never seen. For a list, how many. */
  generate?: unknown
  only?: string[]
  omit?: string[]
  /** Names of parents and children to embed, which the client may choose. */
  embed?: unknown
  /** An object whose keys filter the list, where they name fields. */
  filter?: unknown
  /** With no `in`, every text that an answer shows. */
  search?: { text: unknown; in?: string[] }
  firstPage?: 0 | 1
  /** A list gives the different values of this field. */
  distinct?: string
  from?: unknown
  set?: Fields
  replace?: boolean
  merge?: boolean
  /** For fields that hold a list, the items that an update adds to it, and those that it takes from it. */
  add?: Fields
  drop?: Fields
}

/** Whether it binds `records`, and not one `record`. */
export const isPlural = ({ verb, all }: Step): boolean => verb === 'list' || !!all

const BY_PATH = '{:params.id}'

/** `key` is that of the step's model. */
export function whereOf(step: Step, key: string): Conditions {
  return step.where ?? (isPlural(step) || step.verb === 'create' ? {} : { [key]: BY_PATH })
}
