/** Decides whether an agreement answers a navigation. An API often shares paths with pages, and must not replace them. */
import { ContractThrew, contenders } from '../catalogue/routing/router.ts'
import type { AgreementModel } from '../contract/model.ts'
import type { Incoming } from '../http/exchange.ts'
import { isJsonType } from '../http/media-type.ts'
import { parseHead, readBody } from '../http/request.ts'
import { answer } from './answer.ts'
import { Session } from './session.ts'

/** A page waits no longer than this to learn what a function would answer. */
const TRIAL_MS = 3000

/** A redirect, a download, or something other than JSON. */
function isForNavigations(status: unknown, headers: Record<string, unknown>, fileType?: string): boolean {
  if ('content-disposition' in headers || ('location' in headers && !/^[245]\d\d$/.test(String(status)))) return true
  const type = headers['content-type'] ?? fileType
  return type !== undefined && !isJsonType(String(type)) && !/^[45]/.test(String(status))
}

/** Runs the function in a copy of the session, so that a page's load leaves no call and no record behind. */
async function tryFunction(session: Session, incoming: Incoming): Promise<boolean> {
  const trial = new Session(session.catalogue, { ...session.options, delay: undefined })
  trial.restore({ ...session.state, scenarios: [], pins: {} })
  for (const name of session.stores.names()) trial.stores.restore(name, session.stores.changesOf(name))
  const { reply } = await answer(trial, { ...incoming, asset: true, signal: AbortSignal.timeout(TRIAL_MS) })
  trial.pending.cancel()
  return !!reply && isForNavigations(reply.status, Object.fromEntries(reply.headers))
}

async function winnerOf(session: Session, incoming: Incoming): Promise<AgreementModel | undefined> {
  const parsed = parseHead(incoming)
  if (incoming.body?.length) await readBody(parsed, incoming.body)
  try {
    return contenders(session.routing.routers, parsed, session.options).next().value?.[0]?.agreement
  } catch (error) {
    if (error instanceof ContractThrew) return undefined
    throw error
  }
}

/** For a navigation that may be to one of the app's pages. Scenarios have no say in this. */
export async function answersNavigation(session: Session, incoming: Incoming): Promise<boolean> {
  const agreement = await winnerOf(session, incoming)
  if (!agreement) return false
  if (agreement.respond || agreement.handler) return tryFunction(session, incoming)
  const { status = 200, headers = {}, file } = agreement.response
  return isForNavigations(status, headers, file?.type)
}

/** A form with no `action` posts to its own page, and a framework has a handler there. */
export function postsToItsPage({ url, headers: { referer = '' } }: Incoming): boolean {
  return referer.split('?', 1)[0] === url.split('?', 1)[0]
}
