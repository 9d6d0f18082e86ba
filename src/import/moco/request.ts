/** Moco's conditions as a request pattern. */
import { escapePath } from '../../contract/path-syntax.ts'
import { escapeRegex } from '../../values/escape.ts'
import { type Fields, isFields, own, put, show } from '../../values/json.ts'
import { asPattern, fieldsOf, jsonIn, Unconvertible } from '../foreign.ts'
import { FORM, RequestDraft } from '../request.ts'

const WITH_BODY = ['POST', 'PUT', 'PATCH', 'DELETE']
const METHODS = ['GET', ...WITH_BODY, 'HEAD', 'OPTIONS']
const MAPS = { headers: 'headers', queries: 'query', cookies: 'cookies' } as const
const KEYS = ['uri', 'method', 'text', 'json', 'forms', 'json_paths', ...Object.keys(MAPS)]

/** The regex for one of Moco's operators. `any` stands for the rest of the value. */
function regexOf(written: Fields, any: string): string | undefined {
  const text = (key: string): string => escapeRegex(String(written[key]))
  if ('match' in written) return String(written.match)
  if ('startsWith' in written) return text('startsWith') + any
  if ('endsWith' in written) return any + text('endsWith')
  return 'contain' in written ? any + text('contain') + any : undefined
}

const unknownCondition = (holder: Fields, key: string): Unconvertible =>
  new Unconvertible(holder, key, `The condition ${key}: ${show(holder[key])} cannot be converted.`)

function conditionOf(holder: Fields, key: string, request: RequestDraft): unknown {
  const written = holder[key]
  if (!isFields(written)) return asPattern(written)
  if ('exist' in written) return String(written.exist) === 'true' ? request.placeholder(key, key) : null
  if ('text' in written) return asPattern(written.text)
  const pattern = regexOf(written, '.*')
  if (pattern === undefined) throw unknownCondition(holder, key)
  return { $is: 'regex', pattern, flags: key === 'text' && !('match' in written) ? 's' : undefined }
}

/** Sets a field at any depth of the body. */
export function putInBody(request: RequestDraft, steps: string[], value: () => unknown): unknown {
  if (!isFields((request.body ??= {}))) return undefined
  let holder = request.body as Fields
  for (const step of steps.slice(0, -1)) {
    if (!isFields(own(holder, step))) put(holder, step, {})
    holder = holder[step] as Fields
  }
  const last = steps.at(-1) as string
  if (own(holder, last) === undefined) put(holder, last, value())
  return holder[last]
}

function setBody(written: Fields, request: RequestDraft): void {
  const json = written.json ?? own(written.text, 'json')
  if (json !== undefined) request.body = asPattern((typeof json === 'string' && jsonIn(json)) || json)
  else if (written.text !== undefined) {
    // The engine reads a JSON request as data, which no text equals.
    const data = typeof written.text === 'string' && jsonIn(written.text)
    request.body = data && typeof data === 'object' ? asPattern(data) : conditionOf(written, 'text', request)
  }
  const [forms, paths] = [fieldsOf(written.forms), fieldsOf(written.json_paths)]
  for (const name of Object.keys(forms)) {
    putInBody(request, name.match(/[^[\]]+/g) ?? [name], () => conditionOf(forms, name, request))
    request.sendAs(FORM)
  }
  for (const path of Object.keys(paths)) {
    if (!/^\$(\.[\w-]+)+$/.test(path)) throw unknownCondition(paths, path)
    putInBody(request, path.split('.').slice(1), () => conditionOf(paths, path, request))
  }
}

function setPath(written: Fields, request: RequestDraft): void {
  const { uri } = written
  const literal = isFields(uri) ? uri.text : uri
  if (typeof literal === 'string') request.path = escapePath(literal)
  else if (typeof own(uri, 'path') === 'string') request.setPath(own(uri, 'path') as string, (name) => [name, name])
  else if (!Object.keys(written).length) request.path = `/:${request.variable('path', 'anything')}*`
  else {
    const pattern = uri === undefined ? '/.*' : regexOf(fieldsOf(uri), '.*')
    if (pattern === undefined) throw unknownCondition(written, 'uri')
    // A path with groups gives way to one without, where Moco goes by their order alone.
    const ungrouped = pattern.replace(/\\.|\[(?:\\.|[^\]])*\]|\((?!\?)/g, (part) => (part === '(' ? '(?:' : part))
    request.path = {
      $is: 'regex',
      pattern: ungrouped.replace(/^\.\*(?!\?)/, uri && !own(uri, 'match') ? '(?:/.*)?' : '.*'),
    }
  }
}

/** Without a method Moco takes any. Call it last: a template may have asked for a body. */
export function setMethod(written: Fields, request: RequestDraft): void {
  const { method } = written
  const pattern = isFields(method) ? regexOf(method, '.*') : method === undefined ? '.*' : undefined
  if (pattern === undefined) {
    if (typeof method !== 'string') throw unknownCondition(written, 'method')
    request.method = method.toUpperCase()
    return
  }
  const fits = new RegExp(`^(?:${pattern})$`, 'i')
  const methods = (request.body === undefined ? METHODS : WITH_BODY).filter((name) => fits.test(name))
  if (!methods.length) throw unknownCondition(written, 'method')
  request.method = methods
}

/** Throws at a condition that cannot be kept: without it, the entry would answer requests that are not its own. */
export function requestOf(written: Fields): RequestDraft {
  const other = Object.keys(written).find((key) => !KEYS.includes(key))
  if (other) throw unknownCondition(written, other)
  const request = new RequestDraft()
  setPath(written, request)
  for (const [key, part] of Object.entries(MAPS)) {
    const map = fieldsOf(written[key])
    for (const name of Object.keys(map))
      put(request[part], part === 'headers' ? name.toLowerCase() : name, conditionOf(map, name, request))
  }
  setBody(written, request)
  return request
}
