/**
 * Says at once whether the mock could answer a request, from its method, host and path alone. The table is plain data,
 * so the worker can hold a copy. A request that it rules out is never touched, and stays the browser's own.
 */
import type { AgreementModel } from '../../contract/model.ts'
import { percentDecoded, segmentsOf } from '../../contract/path.ts'
import { isAsset, isTooling } from '../../http/assets.ts'

interface Route {
  /** With none, any method. */
  methods?: string[]
  /** A host name with no port. A leading dot stands for any host below it. */
  host?: string
  /** For a path that its segments do not describe in full. */
  test?: RegExp
}

interface Branch {
  /** By the next segment, with `null` for any one. */
  below?: Map<string | null, Branch>
  routes?: Route[]
}

export interface RouteTable {
  root: Branch
  /** The mock wants every API call, to refuse it or to watch its real answer. */
  catchAll: boolean
}

/** The parts of a Request that the table looks at. */
export interface RequestHead {
  method: string
  url: string
  headers: Pick<Headers, 'get'>
}

const keyOf = (segment: string): string => percentDecoded(segment).toLowerCase()

export function routeTree(agreements: Iterable<AgreementModel>): Branch {
  const root: Branch = {}
  for (const { request, handler } of agreements) {
    const { path, methods, host, socket } = request
    if (socket) continue
    let here = root
    for (const segment of path.segments) {
      const key = segment === null ? null : keyOf(segment)
      const next = here.below?.get(key) ?? {}
      here.below = (here.below ?? new Map()).set(key, next)
      here = next
    }
    here.routes ??= []
    here.routes.push({
      methods: handler?.anyMethod ? undefined : methods,
      host: host?.replace(/^\*|:\d+$/g, ''),
      test: path.plain ? undefined : path.test,
    })
  }
  return root
}

function hasRoute(root: Branch, method: string, { hostname, pathname }: URL): boolean {
  const segments = segmentsOf(pathname).map(keyOf)
  const fits = ({ methods, host, test }: Route, isLast: boolean): boolean => {
    if (methods && !methods.includes(method) && !(method === 'HEAD' && methods.includes('GET'))) return false
    if (host && !(host.startsWith('.') ? hostname.endsWith(host) : hostname === host)) return false
    // A path with escapes has several spellings, and the mock tries them all.
    return test ? pathname.includes('%') || pathname.search(test) >= 0 : isLast
  }
  const visit = (here: Branch | undefined, depth: number): boolean => {
    const segment = segments[depth]
    if (here?.routes?.some((route) => fits(route, segment === undefined))) return true
    if (!here?.below || segment === undefined) return false
    return visit(here.below.get(segment), depth + 1) || visit(here.below.get(null), depth + 1)
  }
  return visit(root, 0)
}

/**
 * What becomes of a request. `ask`: the mock decides. `report`: it goes to the network, and the mock is told, so that
 * it can explain the miss. `ignore`: it goes to the network, and is no API call.
 */
export function triage(table: RouteTable, { method, url, headers }: RequestHead): 'ask' | 'report' | 'ignore' {
  const parsed = new URL(url)
  const accept = headers.get('accept') ?? ''
  if (!/^https?:$/.test(parsed.protocol) || (parsed.origin === origin && isTooling(url, accept))) return 'ignore'
  if (hasRoute(table.root, method.toUpperCase(), parsed)) return 'ask'
  if (isAsset(url, accept)) return 'ignore'
  return table.catchAll ? 'ask' : 'report'
}
