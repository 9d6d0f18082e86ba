export interface Change {
  /** The id of the operation. For a change that reaches several, that of the first. */
  id: string
  /** Such as `body.lines[].sku`, `request.body.title` or `request.query.page`. Empty for the operation as a whole. */
  field: string
  /** One sentence. */
  message: string
  file?: string
  line?: number
  /** The ids of all the operations that it reaches. */
  operations: string[]
}

export interface DiffReport {
  breaking: Change[]
  compatible: Change[]
  /** With `used`: changes that would break a client, in what the app never asks for or sends. */
  unused?: Change[]
}

/** A change before it is sorted into the report. */
export interface Judged extends Change {
  breaks: boolean
  isUsed: boolean
}
