/**
 * Says at once whether the mock could answer a request, from its method, host and path alone. The table is plain data,
 * so the worker can hold a copy. A request that it rules out is never touched, and stays the browser's own.
 */
import type { AgreementModel } from '../../contract/model.ts'
import { percentDecoded, segmentsOf } from '../../contract/path.ts'
import { isAsset, isTooling } from '../../http/assets.ts'
import { append } from '../../values/groups.ts'

interface Route {
  /** With none, any method. */
  methods?: string[]
  /** A host name with no port. A leading dot stands for any host below it. */
  host?: string
  /** For a path that its segments do not describe in full. */
  test?: RegExp
}

/** The table is flat, because the page makes it and the worker copies it at each reload. */
export interface Routes {
  /** By the leading segments of their paths, joined by slashes, with `*` for any one segment. */
  byPath: Map<string, Route[]>
  /** The forms that those keys have. Each has one sign for each segment: `*` for any, and `=` for text. */
  shapes: Set<string>
}

export interface RouteTable extends Routes {
  /** The mock wants every API call, to refuse it or to watch its real answer. */
  catchAll: boolean
}

/** The parts of a Request that the table looks at. */
export interface RequestHead {
  method: string
  url: string
  headers: Pick<Headers, 'get'>
}

const keyOf = (segment: string): string => (segment.includes('%') ? percentDecoded(segment).toLowerCase() : segment)

export function routesOf(agreements: Iterable<AgreementModel>): Routes {
  const routes: Routes = { byPath: new Map(), shapes: new Set() }
  for (const { request, handler } of agreements) {
    const { path, methods, host, socket } = request
    if (socket) continue
    routes.shapes.add(path.segments.map((segment) => (segment === null ? '*' : '=')).join(''))
    append(routes.byPath, path.segments.map((segment) => (segment === null ? '*' : keyOf(segment))).join('/'), {
      methods: handler?.anyMethod ? undefined : methods,
      host: host?.replace(/^\*|:\d+$/g, ''),
      test: path.plain ? undefined : path.test,
    })
  }
  return routes
}

function hasRoute({ byPath, shapes }: Routes, method: string, { hostname, pathname }: URL): boolean {
  const segments = segmentsOf(pathname).map(keyOf)
  const fits = ({ methods, host, test }: Route, isWhole: boolean): boolean => {
    if (methods && !methods.includes(method) && !(method === 'HEAD' && methods.includes('GET'))) return false
    if (host && !(host.startsWith('.') ? hostname.endsWith(host) : hostname === host)) return false
    // A path with escapes has several spellings, and the mock tries them all.
    return test ? pathname.includes('%') || pathname.search(test) >= 0 : isWhole
  }
  return [...shapes].some((shape) => {
    if (shape.length > segments.length) return false
    const key = [...shape].map((sign, at) => (sign === '*' ? sign : segments[at])).join('/')
    return byPath.get(key)?.some((route) => fits(route, shape.length === segments.length))
  })
}

/**
 * What becomes of a request. `ask`: the mock decides. `report`: it goes to the network, and the mock is told, so that
 * it can explain the miss. `ignore`: it goes to the network, and is no API call.
 */
export function triage(table: RouteTable, { method, url, headers }: RequestHead): 'ask' | 'report' | 'ignore' {
  const parsed = new URL(url)
  const accept = headers.get('accept') ?? ''
  if (!/^https?:$/.test(parsed.protocol) || (parsed.origin === origin && isTooling(url, accept))) return 'ignore'
  if (hasRoute(table, method.toUpperCase(), parsed)) return 'ask'
  if (isAsset(url, accept)) return 'ignore'
  return table.catchAll ? 'ask' : 'report'
}
