/** The request that `sendBeacon` makes. */
export function beaconRequest(url: string | URL, body?: BodyInit | null): Request {
  return new Request(url, { method: 'POST', body, keepalive: true, credentials: 'include' })
}
