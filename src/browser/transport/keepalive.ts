/**
 * Chromium loses some of the beacons and keepalive requests of a closing page that has any service worker, even one that
 * does nothing. So those that no agreement could answer get a fragment, which no server sees. A static route for that
 * fragment takes them past the worker.
 */

import { beaconRequest } from '../../runtime/page/beacon.ts'
import type { Gate } from '../../runtime/page/gate.ts'
import type { Responder } from '../responder.ts'
import { DIRECT_FRAGMENT } from './messages.ts'

const direct = ({ url }: Request): string => `${url.split('#', 1)[0]}#${DIRECT_FRAGMENT}`

export function sendKeepaliveDirectly(gate: Gate, responder: Responder): void {
  const { fetch, sendBeacon } = gate
  gate.fetch = async (input, init) => {
    // The URL of a Request cannot be changed without reading its body, for which there may be no time.
    if (!init?.keepalive || input instanceof Request) return fetch(input, init)
    const request = new Request(input, init)
    return fetch(responder.bypasses(request) ? direct(request) : input, init)
  }
  gate.sendBeacon = (url, body) => {
    const request = beaconRequest(url, body)
    return sendBeacon(responder.bypasses(request) ? direct(request) : url, body)
  }
}
