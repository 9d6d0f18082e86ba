/** A value that stands as it is written: text, a number, a boolean, null, or bytes. */
import { looselyEqual } from '../../agreed.ts'
import { type Difference, differs } from '../../difference.ts'
import { fromText } from '../../from-text.ts'
import { type FieldPath, type Fields, isRegExp, typeName } from '../../json.ts'
import { uncarried } from '../../uncarried.ts'
import { type Check, type Problem, type Reading, Template, type Traits } from '../template.ts'

export class Literal extends Template {
  make(): unknown {
    return this.written
  }

  protected compare(actual: unknown, path: FieldPath, { mode, text }: Check): Difference[] {
    const { written } = this
    if (mode === 'request') return looselyEqual(written, actual) ? [] : differs(path, this.expected, actual)
    if (written === undefined) return []
    if (mode === 'exact')
      return written === actual || (text && String(written) === actual) ? [] : differs(path, this.expected, actual)
    // An example that is only ever null says nothing of the type.
    if (written === null) return actual === undefined ? differs(path, 'a value', actual) : []
    const type = typeName(written)
    return type === typeName(text ? fromText(actual, typeof written) : actual) ? [] : differs(path, type, actual)
  }

  describe({ exact }: Reading): Fields {
    const type = typeof this.written
    if (!['string', 'number', 'boolean'].includes(type)) return {}
    return exact ? { const: this.written } : { type }
  }

  override get varies(): boolean {
    return false
  }

  override get traits(): Traits {
    return { optional: this.written === undefined }
  }

  override problem(): Problem | undefined {
    const { written } = this
    if (isRegExp(written)) {
      const remedy = `Write regex(${written}), which is for the whole text.`
      return { message: `JSON cannot hold the RegExp ${written}.`, remedy }
    }
    const name = uncarried(written)
    const remedy = 'Write plain objects and lists. A response function can return a Response, Headers or a Blob.'
    return name ? { message: `JSON cannot hold this ${name}.`, remedy } : undefined
  }

  override get shapeKey(): string {
    return typeName(this.written)
  }
}

/** In the place of a field that an example lacks. */
export const ABSENT: Template = new Literal(undefined)
