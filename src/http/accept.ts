/** Content negotiation by the header `Accept`. */
import { mediaType, parametersOf } from './media-type.ts'

/** The offered type that `accept` likes best. Among equals, the one that it names first, and then the first offered. */
export function preferredType(accept: string, offered: string[]): string | undefined {
  const ranges = accept.split(',').map((range, at) => ({
    type: mediaType(range),
    weight: Number(new Map(parametersOf(range)).get('q') ?? 1),
    at,
  }))
  const rated = offered.flatMap((type) => {
    const covering = [type, type.replace(/\/.*/, '/*'), '*/*'].map((name) => ranges.find((one) => one.type === name))
    const vagueness = covering.findIndex(Boolean)
    const range = covering[vagueness]
    return range?.weight ? { ...range, type, vagueness } : []
  })
  return rated.sort((a, b) => b.weight - a.weight || a.vagueness - b.vagueness || a.at - b.at)[0]?.type
}
