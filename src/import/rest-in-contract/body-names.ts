/** Rewrites a function's `req.jsonBody` and `req.rawBody` as `req.body`. */
import { parseSync, Visitor } from 'rolldown/utils'
import { type Edit, edited } from '../../files/edits.ts'

const THEIRS = /^(['"]?)(?:json|raw)Body\1$/

/** The engine has the parsed body alone. So wherever the code reads `jsonBody` or `rawBody`, it reads `body`. */
export function withOurNames(source: string): string {
  const edits: Edit[] = []
  const rename = ({ start, end }: { start: number; end: number }, isVariable: boolean, shorthand = false): void => {
    const [written, quote] = THEIRS.exec(source.slice(start, end)) ?? []
    if (written && (quote || !isVariable))
      edits.push({ start, end, text: shorthand ? `body: ${written}` : `${quote}body${quote}` })
  }
  new Visitor({
    MemberExpression: ({ property, computed }) => rename(property, computed),
    ObjectPattern({ properties }) {
      for (const one of properties) if (one.type === 'Property') rename(one.key, one.computed, one.shorthand)
    },
  }).visit(parseSync('contract.js', source).program)
  return edited(source, edits)
}
