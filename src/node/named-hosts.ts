import { hostFits } from '../catalogue/routing/match.ts'
import type { AgreementModel } from '../contract/model.ts'

const hostsOf = new WeakMap<AgreementModel[], string[]>()

/** Whether some agreement is for this host, which is written as in a Host header. */
export function namesHost(agreements: AgreementModel[], host: string): boolean {
  const hosts = hostsOf.get(agreements) ?? [...new Set(agreements.flatMap(({ request }) => request.host ?? []))]
  hostsOf.set(agreements, hosts)
  return hosts.some((named) => URL.canParse(`http://${host}`) && hostFits(named, new URL(`http://${host}`)))
}
