/** A compiled template is a tree of these nodes. Each kind makes a value, checks one, and describes itself. */
import type { Difference } from '../difference.ts'
import { type FieldPath, type Fields, serialisable, show, stringify } from '../json.ts'
import type { LibraryName } from '../lazy.ts'
import type { Placeholder } from './placeholder.ts'
import { type Scope, UNKNOWN } from './scope.ts'

/** How a value is held against a template. */
export interface Check {
  /**
   * `request` compares loosely, as agreed does, and binds placeholders. `exact` wants literals equal and lists
   * equally long. `shape` takes a literal as an example of its type. Extra fields are fine in all three.
   */
  mode: 'request' | 'exact' | 'shape'
  scope: Scope
  /** The values are text, as in a query, so numbers and booleans are read from it. */
  text?: boolean
  /** Bounds, patterns and formats do not count. */
  typesOnly?: boolean
  /** In a shape, a field that the template lacks is a difference. */
  closed?: boolean
  /** Which sides of a `value` matcher count. By default the stub. */
  sides?: ('stub' | 'test')[]
  /** The names that a request binds from text. Their values may be text, whatever their examples are. */
  fromText?: Set<string>
  /** Takes what a request has in a placeholder's place. `parent` is the list or object around it. */
  bind?(placeholder: Placeholder, value: unknown, parent: unknown): void
}

/** How a template is described as JSON Schema. */
export interface Reading extends Pick<Scope, 'values' | 'funcs'>, Pick<Check, 'fromText'> {
  /** A literal stands for itself and not for its type, as in a request. */
  exact?: boolean
  /** Gives a reference in place of an object that has a name of its own. */
  named?(written: object): Fields | undefined
  /** Gives a schema that a template holds, with its references as the whole document has them. */
  adopt?(schema: Fields): Fields
}

/** What other parts need to know of a value, such as the built-in scenarios that vary it. */
export interface Traits {
  type?: 'string' | 'number' | 'boolean'
  optional?: boolean
  nullable?: boolean
  /** The value follows from the request, so no other value would be valid. */
  computed?: boolean
  /** The value is text for reading, which may grow. */
  prose?: boolean
  /** Any larger whole number would do too. */
  countsUp?: boolean
  /** Templates that speak of this same value. */
  same?: Template[]
  /** The template sets no limits beyond those of `same`. */
  wrapper?: boolean
  list?: { item: Template; min?: number; max?: number }
  /** A JSON Schema that says all there is to say of it. */
  schema?: Fields
  library?: LibraryName
}

export interface Problem {
  at?: FieldPath
  message: string
  remedy: string
}

const NO_TRAITS: Traits = {}

export abstract class Template<Written = unknown> {
  readonly written: Written

  constructor(written: Written) {
    this.written = written
  }

  /** `at` is the value's place, from which a matcher takes its seed, so that no field's data moves another's. */
  abstract make(scope: Scope, at: string): unknown

  abstract describe(reading: Reading): Fields

  protected abstract compare(actual: unknown, path: FieldPath, how: Check, parent?: unknown): Difference[]

  check(actual: unknown, path: FieldPath, how: Check, parent?: unknown): Difference[] {
    if (how.mode !== 'shape') return this.compare(actual, path, how, parent)
    return actual === UNKNOWN ? [] : this.compare(serialisable(actual), path, how)
  }

  /** False when `make` gives `written` itself. */
  get varies(): boolean {
    return true
  }

  /** What it accepts, in words. */
  get expected(): string {
    return show(this.written)
  }

  get traits(): Traits {
    return NO_TRAITS
  }

  /** Why this node cannot work. */
  problem(): Problem | undefined {
    return undefined
  }

  /** The templates that it holds, each with its path from here. */
  children(): [FieldPath, Template][] {
    return []
  }

  /** The template's own placeholders, without those of its children. */
  placeholders(): Placeholder[] {
    return []
  }

  /** Among the examples of one value, such as the items of a list, those with the same key count as one. */
  get shapeKey(): string {
    return stringify(this.written)
  }

  /** One example in place of `examples`, which all have this one's `shapeKey`. */
  merge(_examples: this[]): Template {
    return this
  }
}

export type Compile = (written: unknown) => Template
