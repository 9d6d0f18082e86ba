/** A create may change a record that the backend has: it may overwrite the one with its key, or refund an order. */
import type { Model } from '../../records/model/model.ts'
import { asText, isNumber, own, show } from '../../values/json.ts'
import { commandOf } from '../api/effect.ts'
import { isIdName } from '../api/names.ts'
import { allowIt } from './address.ts'
import { isRandomId } from './candidates.ts'
import { cartAtRisk } from './cart.ts'
import { Skip } from './client.ts'
import type { Requester, Sent } from './exchange.ts'
import { type Row, refersTo } from './ledger.ts'
import { LEAST_UNIQUE_NUMBER } from './values.ts'

/** Records that stand for something done to the record that they name. */
const DEEDS =
  /\b(refund|return|cancell?ation|payment|charge|capture|payout|transfer|withdrawal|shipment|fulfill?ment|approval|rejection|merge|ban|suspension|transition|adjustment|redemption|renewal|deployment|rollback)s$/

const namesOwn = ({ address, draft }: Sent): boolean => [...address.rows, ...draft.referred].some(({ isOwn }) => isOwn)

/** Whether nothing tells the new record from others but the backend's records that it names, as with a bookmark. */
export function isOnlyLink({ values }: Requester, sent: Sent): boolean {
  const { address, draft, request } = sent
  const namesSome = address.rows.length > 0 || [...draft.sent.keys()].some((one) => one.target || isIdName(one.name))
  return namesSome && !namesOwn(sent) && !values.marksIn(request.body?.value).length
}

/** Where two of the backend's records name the same ones, a create does not merge such records. */
function hasTwin(backend: Requester, sent: Sent, model: Model): boolean {
  const { referred } = sent.draft
  const twins = backend.ledger.seen(model).filter((record) => referred.every((row) => refersTo(model, record, row)))
  return referred.length > 0 && twins.length === 1 && isOnlyLink(backend, sent)
}

/** The field by which paths will name the record, where the request gives it a value that another may have too. */
function usualKeyOf({ api, values, ledger }: Requester, { model, fields }: Row): string | undefined {
  const isNew = (value: unknown): boolean =>
    value == null ||
    values.marksIn(value).length > 0 ||
    isRandomId(value) ||
    (isNumber(value) && value >= LEAST_UNIQUE_NUMBER)
  return api
    .pathFields(model)
    .find((name) => !isNew(own(fields, name)) && !ledger.live(model).some((row) => row.fields[name] === fields[name]))
}

/** Throws a `Skip` where the create could change a record of the backend's. `planned` is the record that it should make. */
export async function requireRoom(backend: Requester, sent: Sent, planned: Row, isListedWhole: boolean): Promise<void> {
  if (namesOwn(sent)) return
  const { operation } = sent
  const { model, fields } = planned
  const skip = (why: string): Skip =>
    new Skip(`It could change a record that this run has not made. ${why} ${allowIt(operation)}`)
  const found = sent.address.rows[0] ?? sent.draft.referred[0]
  if (found && operation.agreement.imported && DEEDS.test(commandOf(operation.agreement)))
    throw skip(`It acts on one of ${found.model.name}.`)
  const risk = await cartAtRisk(backend, sent)
  if (risk) throw skip(risk)
  if (hasTwin(backend, sent, model)) throw skip(`One of ${model.name} already refers to the same records.`)
  const name = usualKeyOf(backend, planned)
  if (!name) return
  const isFree = isListedWhole
    ? backend.ledger.seen(model).every((record) => asText(record[name]) !== asText(fields[name]))
    : [404, 410].includes((await backend.read(planned))?.actual.status ?? 0)
  if (!isFree) throw skip(`The ${name} ${show(fields[name])} may be taken.`)
}
