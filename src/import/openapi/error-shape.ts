/** The shape in which an API answers failures, for those that an operation does not document. */

import { isJsonType } from '../../http/media-type.ts'
import { append } from '../../values/groups.ts'
import { canonical, type Fields, isFields, own } from '../../values/json.ts'
import { fieldsOf } from '../foreign.ts'
import type { References } from '../schema/references.ts'

export interface ErrorShape {
  status: number
  /** As the description writes it. */
  schema: Fields
  type?: string
}

const TEXT = { type: 'string' }
const objectOf = (properties: Fields): Fields => ({ type: 'object', required: Object.keys(properties), properties })
const DETAIL = objectOf({ detail: TEXT })
const SPRING = {
  timestamp: { ...TEXT, format: 'date-time' },
  status: { type: 'integer' },
  error: TEXT,
  message: TEXT,
  path: TEXT,
}

/** What a framework answers by itself. It is known by the schemas that its generator writes. */
const FRAMEWORKS: { writes: RegExp; other: Fields; invalid?: ErrorShape }[] = [
  { writes: /^HTTPValidationError$/, other: DETAIL },
  {
    writes: /^(Paginated\w+List|Patched[A-Z]\w+)$/,
    other: DETAIL,
    invalid: { status: 400, schema: { type: 'object', additionalProperties: { type: 'array', items: TEXT } } },
  },
  {
    writes: /^(PageableObject|Pageable|SortObject)$/,
    other: objectOf(SPRING),
    invalid: {
      status: 400,
      schema: objectOf({
        ...SPRING,
        errors: { type: 'array', items: objectOf({ field: TEXT, defaultMessage: TEXT }) },
      }),
    },
  },
]

const isValidation = (status: number): boolean => status === 400 || status === 422

/** Each client error that the description gives a JSON schema. `default` and `4XX` have the status 0. */
function documentedIn(document: Fields, references: References): ErrorShape[] {
  const read = (node: unknown): Fields => fieldsOf(references.peek(node))
  const operations = Object.values(fieldsOf(document.paths)).flatMap((item) => Object.values(read(item)))
  return operations.flatMap((operation) => {
    const responses = Object.entries(read(own(operation, 'responses')))
    const succeeds = responses.some(([key]) => key.startsWith('2'))
    return responses.flatMap(([key, written]) => {
      if (!key.startsWith('4') && !(key === 'default' && succeeds)) return []
      const response = read(written)
      const [type, media = response] =
        Object.entries(fieldsOf(response.content)).find(([one]) => isJsonType(one) || one === '*/*') ?? []
      const schema = own(media, 'schema')
      const isObject =
        isFields(schema) && (read(schema).properties ?? read(schema).allOf ?? read(schema).additionalProperties)
      return isObject ? [{ status: Number(key) || 0, schema, type: isJsonType(type) ? type : undefined }] : []
    })
  })
}

function mostUsed(shapes: ErrorShape[]): ErrorShape | undefined {
  const groups = new Map<string, ErrorShape[]>()
  for (const shape of shapes) append(groups, canonical(shape.schema), shape)
  return [...groups.values()].sort((a, b) => b.length - a.length)[0]?.[0]
}

export class ErrorShapes {
  readonly #document: Fields
  readonly #references: References
  #documented?: ErrorShape[]
  readonly #byStatus = new Map<number, ErrorShape | undefined>()

  constructor(document: Fields, references: References) {
    this.#document = document
    this.#references = references
  }

  /** The shape of a validation error without its list of fields, if a message is left. */
  #plain(shape: ErrorShape | undefined): ErrorShape | undefined {
    const read = (node: unknown): Fields => fieldsOf(this.#references.peek(node))
    const scalars = Object.entries(fieldsOf(read(shape?.schema).properties)).filter(([, one]) =>
      /string|integer|number|boolean/.test(String(read(one).type)),
    )
    return shape && scalars.length ? { ...shape, schema: objectOf(Object.fromEntries(scalars)) } : undefined
  }

  /** Undefined for an API that says nothing of its failures. */
  of(status: number): ErrorShape | undefined {
    if (!this.#byStatus.has(status)) this.#byStatus.set(status, this.#find(status))
    return this.#byStatus.get(status)
  }

  #find(status: number): ErrorShape | undefined {
    const documented = (this.#documented ??= documentedIn(this.#document, this.#references))
    const names = Object.keys(fieldsOf(own(this.#document.components, 'schemas') ?? this.#document.definitions))
    const framework = FRAMEWORKS.find(({ writes }) => names.some((name) => writes.test(name)))
    const among = (test: (status: number) => boolean): ErrorShape | undefined =>
      mostUsed(documented.filter((one) => test(one.status)))
    const general = among((one) => !isValidation(one))
    if (isValidation(status)) return among(isValidation) ?? framework?.invalid ?? (general && { ...general, status })
    const shape =
      among((one) => one === status) ??
      general ??
      (framework ? { schema: framework.other } : this.#plain(among(isValidation)))
    return shape && { ...shape, status }
  }
}
