/** Reads the `auth` of an agreement or a namespace. */
import { type Fields, isFields } from '../values/json.ts'
import type { Report } from '../values/report.ts'
import { auth as AUTH } from './keys/auth.ts'
import { checkKeys } from './keys/section.ts'
import type { AuthModel, Surroundings } from './model.ts'

/** What is written adds to the `auth` of the namespace around it. */
export function readAuth(written: unknown, { auth: outer, at }: Surroundings, report: Report): AuthModel | undefined {
  if (written === undefined) return outer
  if (written === false) return outer && { ...outer, need: 'none' }
  const { optional = written === 'optional', ...keys } = isFields(written)
    ? checkKeys(written, AUTH, report)
    : ({} as Fields)
  const { store, cookie, header, ...rest } = { ...outer, ...keys } as Partial<AuthModel>
  if (!store) {
    const remedy = 'Write auth: { store: users, cookie: session } here, or on the namespace.'
    return void report([], '"auth" does not say which store has the users.', remedy)
  }
  return {
    ...rest,
    store,
    cookie,
    header: header?.toLowerCase() ?? (cookie || rest.places ? undefined : 'authorization'),
    need: optional ? 'optional' : 'required',
    at: outer && !keys.store ? outer.at : [...at, 'auth'],
  }
}
