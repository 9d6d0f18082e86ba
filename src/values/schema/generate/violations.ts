/** Puts what is wrong with a request into the fields that a failure's schema has for it. */
import { firstRule, wordsOf } from '../../believable/field.ts'
import type { Difference } from '../../difference.ts'
import { type Fields, isFields, own } from '../../json.ts'
import { type Merged, schemasAt } from '../alternatives.ts'
import { keywordOf } from '../shape.ts'
import { mainShape } from './envelope.ts'
import { ABSENT, type Hints } from './place.ts'

interface Violation {
  /** `body`, `query`, `path`, `header` or `cookie`. */
  part: string
  steps: (string | number)[]
  /** The steps as one name, such as `lines[0].sku`. */
  name: string
  isMissing: boolean
  /** A sentence that does not name the field, and one that does. */
  message: string
  named: string
}

const PARTS: Fields = { body: 'body', query: 'query', params: 'path', headers: 'header', cookies: 'cookie' }

function violationOf({ field, expected, actual }: Difference): Violation {
  const all = (field.match(/[^.[\]]+/g) ?? []).map((step) => (/^\d+$/.test(step) ? Number(step) : step))
  const part = own(PARTS, all[0] ?? '') as string | undefined
  const name = (part ? field.replace(/^\w+\.?/, '') : field) || 'body'
  const isMissing = actual === 'nothing'
  const demand = isMissing
    ? 'is required'
    : expected.startsWith('it to ')
      ? `must ${expected.slice(6)}`
      : `is not valid: expected ${expected}`
  const steps = part ? all.slice(1) : all
  return {
    part: part ?? 'body',
    steps,
    name,
    isMissing,
    message: `This field ${demand}.`,
    named: `The ${name} field ${demand}.`,
  }
}

/** By the words of a field in a list of errors: FastAPI's, Spring's, JSON:API's and RFC 9457's, among others. */
const IN_ITEM: [RegExp, (violation: Violation, isList: boolean) => unknown][] = [
  [/^loc$/, ({ part, steps }) => [part, ...steps]],
  [
    /^(field|property|param(eter)?|attr(ibute)?|path|key|name|target)( (name|path))?$/,
    ({ steps, name }, isList) => (isList ? steps : name),
  ],
  [/^pointer$/, ({ steps }) => `/${steps.join('/')}`],
  [/^source$/, ({ part, steps, name }) => (part === 'body' ? { pointer: `/${steps.join('/')}` } : { parameter: name })],
  [/^(location|in)$/, ({ part }) => part],
  [/^msg$/, ({ isMissing, message }) => (isMissing ? 'Field required' : message)],
  [
    /^((default|error) )?(message|description)s?$|^(detail|reason|title|error|issue)$/,
    ({ message }, isList) => (isList ? [message] : message),
  ],
  [/^type$/, ({ isMissing }) => (isMissing ? 'missing' : 'value_error')],
  [/^(code|rule|keyword)$/, ({ isMissing }) => (isMissing ? 'required' : 'invalid')],
  [/^object name$/, () => 'request'],
  [/^(input|(rejected|invalid|attempted) value|value|ctx|url|arguments)$/, () => ABSENT],
]

const HOLDS_ERRORS =
  /^((field|validation|sub) )?(errors|violations|messages|issues|details)$|^(detail|message|error|invalid (params|parameters|fields)|fields|model state)$/

function itemOf(root: Fields, { properties }: Merged, violation: Violation): Fields {
  const fields = [...properties].flatMap(([key, schemas]) => {
    const value = firstRule(IN_ITEM, wordsOf(key))?.(violation, !!mainShape(root, schemas)?.types.includes('array'))
    return value === undefined ? [] : [[key, value]]
  })
  return properties.size ? Object.fromEntries(fields) : { field: violation.name, message: violation.message }
}

type Dialect = 'dotted' | 'pascal' | 'plain'

/** Laravel writes `lines.0.sku`, ASP.NET `Lines[0].Sku`, and Django `lines`. The first two name the field in the text too. */
function mapOf(violations: Violation[], holdsLists: boolean, dialect: Dialect): Fields {
  const messages = new Map<string, string[]>()
  for (const { steps, name, message, named } of violations) {
    const pascal = name.replace(/(?<=^|\.)[a-z]/g, (first) => first.toUpperCase())
    const key = { dotted: steps.join('.') || name, pascal, plain: String(steps[0] ?? 'non_field_errors') }[dialect]
    messages.set(key, [
      ...(messages.get(key) ?? []),
      dialect !== 'plain' ? named.replace(name, () => key) : steps.length > 1 ? named : message,
    ])
  }
  return Object.fromEntries([...messages].map(([key, texts]) => [key, holdsLists ? texts : texts[0]]))
}

/** Undefined when a value of this shape has no place for them. */
function filled(
  root: Fields,
  shape: Merged | undefined,
  violations: Violation[],
  depth: number,
  dialect: Dialect,
): unknown {
  if (shape?.types.includes('array')) {
    const item = mainShape(root, schemasAt(shape, 0))
    return violations.map((one) => (item?.types.includes('object') ? itemOf(root, item, one) : one.named))
  }
  if (!shape?.types.includes('object') || depth > 2) return undefined
  const isAspNet = shape.names.some((name) => /ProblemDetails\b/.test(name))
  const title = isAspNet && { title: 'One or more validation errors occurred.' }
  for (const [key, schemas] of shape.properties) {
    const holds = HOLDS_ERRORS.test(wordsOf(key)) || (depth > 0 && key === 'body')
    const inner = holds
      ? filled(root, mainShape(root, schemas), violations, depth + 1, isAspNet ? 'pascal' : 'dotted')
      : undefined
    if (inner !== undefined) return { ...title, [key]: inner }
  }
  const free = keywordOf(shape, 'additionalProperties')
  if (isAspNet) return free ? { ...title, errors: mapOf(violations, true, 'pascal') } : undefined
  const values = (isFields(free) ? [[free]] : [...shape.properties.values()]).map((schemas) => mainShape(root, schemas))
  const holdsLists = values.every((one) => !one?.types.length || one.types.includes('array'))
  const isMap = isFields(free) ? !shape.properties.size : holdsLists && (depth > 0 || values.length > 0)
  const unaffected = Object.fromEntries([...shape.properties.keys()].map((key) => [key, ABSENT]))
  return isMap ? { ...unaffected, ...mapOf(violations, holdsLists, dialect) } : undefined
}

/** For a failure that a scenario has switched on, where nothing is really wrong: the first field that was sent. */
function madeUp({ request }: Hints): Difference[] {
  const [part, fields] = isFields(request?.body) ? ['body', request.body] : ['query', request?.query ?? {}]
  return [{ field: `${part}.${Object.keys(fields)[0] ?? 'name'}`, expected: 'a value', actual: 'nothing' }]
}

/** The hints with the parts of a failure's body that name the fields at fault, if it has such parts. */
export function withViolations(root: Fields, hints: Hints): Hints {
  const { failure } = hints
  if (!failure || hints.known !== undefined) return hints
  const { status, differences = [] } = failure
  const shape = mainShape(root, [root])
  const hasExample = !!shape && !!(keywordOf(shape, 'example') ?? keywordOf(shape, 'examples'))
  const found = differences.length || hasExample || (status !== 400 && status !== 422) ? differences : madeUp(hints)
  const violations = found.map(violationOf)
  const known = found.length ? filled(root, shape, violations, 0, 'plain') : undefined
  const message = violations[0]?.named + (found.length > 1 ? ` (and ${found.length - 1} more)` : '')
  return known === undefined ? hints : { ...hints, known, failure: { ...failure, message } }
}
