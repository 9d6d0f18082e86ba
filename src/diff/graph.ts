/**
 * Compares two schemas place by place. Each pair of schemas is compared once, however many operations reach it, so a
 * shared schema's change is found once and a recursive schema ends.
 */
import type { Fields } from '../values/json.ts'
import { type Merged, merge } from '../values/schema/alternatives.ts'
import { Comparison, type Node, type Side } from './comparison.ts'

/** Keywords that say nothing of a value by themselves. */
const LEADS_ON = /^(\$ref|allOf|description|title|examples?|deprecated|x-.*)$/

export class Graph {
  /** The places at which something has changed. */
  readonly changed: Node[] = []
  readonly #roots: [Fields, Fields]
  readonly #nodes = new Map<string, Node>()
  readonly #ids = new Map<unknown, number>()
  readonly #pending: (() => void)[] = []

  constructor(oldRoot: Fields, newRoot: Fields) {
    this.#roots = [oldRoot, newRoot]
  }

  /** With `isLoose`, one side is an example, which cannot tell an integer from another number. */
  compare(before: unknown, after: unknown, side: Side, isLoose: boolean): Node {
    const node = this.#node([before], [after], side, isLoose)
    // A queue, since a chain of references can be longer than the stack.
    for (let next = this.#pending.pop(); next; next = this.#pending.pop()) next()
    return node
  }

  #keyOf({ parts }: Merged): string {
    const telling = parts.filter((part) => Object.keys(part).some((key) => !LEADS_ON.test(key)))
    return telling.map((part) => this.#ids.get(part) ?? this.#ids.set(part, this.#ids.size).size - 1).join()
  }

  #node(before: unknown[], after: unknown[], side: Side, isLoose: boolean): Node {
    const [old, now] = [merge(this.#roots[0], before), merge(this.#roots[1], after)]
    const key = `${side} ${isLoose} ${this.#keyOf(old)} ${this.#keyOf(now)}`
    const known = this.#nodes.get(key)
    if (known) return known
    const node: Node = { findings: [], children: [], parents: [], name: now.names[0] }
    this.#nodes.set(key, node)
    this.#pending.push(() => {
      new Comparison(node, side, isLoose, this.#roots, (a, b) => this.#node(a, b, side, isLoose)).run(
        before,
        after,
        now,
      )
      if (node.findings.length) this.changed.push(node)
    })
    return node
  }
}
