/** What the store of the users has beyond another: a first user who may see every page, and passwords that stay in. */
import { type Fields, isText } from '../../../../values/json.ts'
import { filled } from '../../../foreign.ts'
import { PASSWORD } from '../model/accounts.ts'
import type { Kind } from '../model/kind.ts'
import type { World } from '../model/world.ts'
import type { Property } from '../reading/shapes.ts'

const ADMIN = /^(is )?(site )?(admin|administrator|super ?user|super admin|staff)$/
const ACTIVE = /^(is )?(active|activated|enabled|approved|(email )?(verified|confirmed))$/
const BARRED = /^(is )?(disabled|inactive|blocked|banned|locked|suspended|deleted)$/
const ROLE = /^(user )?(roles?|type)$|^authorities$/
const TOKEN = /^((access|auth|id|refresh|jwt) ?)?token$|^token type$|^jwt$/

/** The value of a field for the first user, and for one who signs up. */
function valuesOf({ words, scalar, isList, item }: Property): [admin: unknown, member: unknown] | undefined {
  if (scalar === 'boolean' && !isList)
    return ADMIN.test(words)
      ? [true, false]
      : ACTIVE.test(words)
        ? [true, true]
        : BARRED.test(words)
          ? [false, false]
          : undefined
  const offered = item?.values?.filter(isText)
  const among = (pattern: RegExp): string | undefined => offered?.find((value) => pattern.test(value))
  const active = /^(status|state)$/.test(words) && among(/^(active|enabled)$/i)
  if (active) return [active, active]
  if (scalar !== 'string' || !ROLE.test(words) || (!offered && words.endsWith('type'))) return undefined
  const [admin, member] = offered
    ? [
        among(/^(role_)?admin/i) ?? among(/admin|owner|super/i),
        among(/user|member|customer/i) ?? among(/^(?!.*(admin|owner|super))/i),
      ]
    : isList
      ? ['ADMIN', 'USER']
      : ['admin', 'user']
  return admin ? (isList ? [[admin], member ? [member] : []] : [admin, member]) : undefined
}

function valuesFor(users: Kind, column: 0 | 1): Fields {
  const fields = [...users.fields.values()].filter(({ name }) => !users.relations.some(({ field }) => field === name))
  const values = fields.map((field) => [field.name, valuesOf(field)?.[column]])
  return Object.fromEntries(values.filter(([, value]) => value !== undefined))
}

/** What makes a new user an active one with no special rights. */
export const memberValues = (users: Kind): Fields => valuesFor(users, 1)

export function usersKeys(
  users: Kind,
  { accounts, api }: World,
): { keys: Fields; hidden: string[]; unstored: string[] } | undefined {
  if (!accounts) return undefined
  const fields = [...users.fields.values()]
  const sent = users.inputs.flatMap((input) => [...(input?.fields.values() ?? [])])
  const passwords = [
    accounts.password,
    ...[...fields, ...sent].flatMap(({ name, words }) =>
      PASSWORD.test(words) ||
      (/\bpassword\d?\b/.test(words) &&
        !users.views.some((view) => !users.inputs.includes(view) && view.fields.has(name)))
        ? name
        : [],
    ),
  ]
  // A schema that serves for the request and the answer may insist on sending the password back.
  const isShown = (name: string): boolean =>
    !users.isUndescribed && !!users.fields.get(name)?.required && !users.fields.get(name)?.keyword('writeOnly')
  const hidden = passwords.filter((name) => !isShown(name))
  if (!accounts.roles.size)
    return { keys: {}, hidden: users.isUndescribed ? hidden : [], unstored: users.isUndescribed ? hidden : [] }
  return {
    keys: {
      records: filled(valuesFor(users, 0)) && [valuesFor(users, 0)],
      defaults: filled(memberValues(users)),
      unique: api.options.enforce ? filled(accounts.identities) : undefined,
    },
    hidden,
    unstored: [...hidden, ...fields.flatMap(({ name, words }) => (TOKEN.test(words) ? name : []))],
  }
}
