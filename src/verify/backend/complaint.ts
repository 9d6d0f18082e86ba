/** Reads from a backend's refusal which fields it objects to, and why. */
import { wordsOf } from '../../values/believable/field.ts'
import { isFields, isText, listOf, walk } from '../../values/json.ts'
import { squashed } from '../api/names.ts'
import type { Observed } from '../compare.ts'

/** The statuses with which a backend objects to what a request holds. */
export const REFUSALS: number[] = [400, 409, 412, 422]

const NAME = String.raw`[\`"'[]{0,2}([A-Za-z_][\w.-]*?)[\`"'\]]{0,2}`
const MISSING_IN_TEXT = [
  new RegExp(`${NAME}(?: field| parameter| property)?:? (?:is |are )?(?:a )?(?:required|missing|mandatory)\\b`, 'gi'),
  new RegExp(
    `${NAME} (?:should|must|can ?not|can't|may) (?:not )?be (?:empty|blank|null|provided|present|an? (?:string|number|integer|boolean))`,
    'gi',
  ),
  new RegExp(
    `(?:missing|required|requires)(?: required)?(?: (?:field|property|parameter|query parameter|key|argument)s?:?|:) ${NAME}(?![\\w-])`,
    'gi',
  ),
  new RegExp(`^(?:missing|requires) ${NAME}\\.?$`, 'gi'),
]
const POINTING = /^(field|path|param|parameter|property|pointer|loc|instancePath|missingProperty|attribute|fields)$/
const GENERIC =
  /^(|a|the|is|it|this|body|query|field|fields|value|input|data|request|parameter|property|required|errors?|messages?|details?|base|nonfielderrors|formerrors|token|authentication|authorization|login)$/

export interface Complaint {
  /** All its texts. */
  text: string
  /** The fields that it points at, or calls missing. */
  fields: string[]
}

export function complaintOf({ body }: Observed): Complaint {
  const texts: string[] = []
  const fields: string[] = []
  const lastStep = (path: unknown): string =>
    listOf(path)
      .join('.')
      .split(/[./[\]]/)
      .findLast((step) => /^[a-z_][\w-]*$/i.test(step)) ?? ''
  walk(body, (value, path) => {
    const [key = '', holder] = path.toReversed().map(String)
    // FastAPI repeats the request in `input`.
    if (path.includes('input')) return
    if (POINTING.test(key) && !isFields(value) && (path.length > 1 || key !== 'path')) fields.push(lastStep(value))
    else if (isText(value) && !POINTING.test(holder ?? '')) texts.push(value)
    const isMessages = Array.isArray(value) && value.length > 0 && value.every(isText)
    const isListed =
      /errors|^(fields|validation|details)$/i.test(holder ?? '') && !/^(\d+|message|msg|code|type|reason)$/.test(key)
    if (!POINTING.test(key) && (isListed ? !isFields(value) : isMessages && path.length === 1))
      fields.push(lastStep(key))
  })
  for (const text of texts.slice(0, 50))
    for (const pattern of MISSING_IN_TEXT)
      for (const [, name] of text
        .slice(0, 1000)
        .replace(/(?<=[a-z])IsRequired/g, ' is required')
        .matchAll(pattern))
        fields.push(lastStep(name))
  return {
    text: texts.join(' ').slice(0, 5000),
    fields: [...new Set(fields)].filter((name) => !GENERIC.test(squashed(name))),
  }
}

/** Whether it points at the field, or has its name among its words. */
export function mentions({ text, fields }: Complaint, name: string): boolean {
  const isWord =
    !GENERIC.test(squashed(name)) &&
    [wordsOf(name), squashed(name)].some((one) => ` ${wordsOf(text)} `.includes(` ${one} `))
  return isWord || fields.some((field) => squashed(field) === squashed(name))
}

/** The words of a rule that no schema can state, such as a name that is taken or a date that must lie ahead. */
export const isBusinessRule = ({ text }: Complaint): boolean =>
  !/one of|enum|valid choice/i.test(text) &&
  /\b(not found|no such|(not|n't) exist(?<!should not exist)|already|taken|duplicate|in use|stock|insufficient|balance|enough|past|future|before|after|transition|from \w+ to|permission|disabled|reserved|only|weak|common|closed|locked|quota)\b/i.test(
    text,
  )

export const rejectsField = ({ text }: Complaint): boolean =>
  /\b(unknown|unexpected|unrecogni[sz]ed|unsupported|additional|extra) (field|propert|key|param|input|attribute)|should not exist|not (allowed|permitted)|read-?only/i.test(
    text,
  )

export const speaksOfBounds = ({ text }: Complaint): boolean =>
  /\b(at (most|least)|too (long|big|large|high|small|low)|(max|min)(imum|size|length)?|positive|null|exceeds?|between|(less|fewer|shorter|longer|more|greater) than|up to|range|characters)\b|<=?/i.test(
    text,
  )

/** The type that it asks for, as JSON names types. */
export function typeAskedFor({ text }: Complaint): string | undefined {
  const [, type = ''] =
    /(?:be|expected|expecting|of type)(?: an?| of type)?(?: valid)? (string|text|number|numeric|integer|boolean|array|list|object)\b/i.exec(
      text,
    ) ?? []
  const names: Record<string, string> = { text: 'string', numeric: 'number', list: 'array' }
  return names[type.toLowerCase()] ?? (type.toLowerCase() || undefined)
}
