import { isFields, own } from '../contract/json.ts'
import { limits } from '../contract/limits.ts'
import { kindOf } from '../contract/normalise.ts'
import { KitMissing, type KitName } from '../template/kits.ts'

const DOWNLOADS: Record<KitName, () => Promise<unknown>> = {
  fake: () => import('../template/kits/fake.ts'),
  regex: () => import('../template/kits/regex.ts'),
  jsonpath: () => import('../template/kits/jsonpath.ts'),
  schema: () => import('../template/kits/schema.ts'),
  resource: () => import('./kits/resource.ts'),
  edges: () => import('./kits/edges.ts'),
}

export function downloadKit(name: KitName): Promise<unknown> {
  return DOWNLOADS[name]()
}

/** Runs `work` again whenever it stops for want of a kit. */
export async function withKits<Result>(work: () => Result): Promise<Result> {
  for (;;) {
    try {
      return work()
    } catch (error) {
      if (!(error instanceof KitMissing)) throw error
      await downloadKit(error.kit)
    }
  }
}

const FAKE = ['name', 'email', 'phone', 'address']

/** The kits that must be there before calls that cannot wait, such as `override` and `store().add`. */
export function kitsFor(contracts: unknown): KitName[] {
  const needed = new Set<KitName>()
  const inResource = (value: unknown, depth: number, inFields: boolean): void => {
    if (inFields && FAKE.includes(value as string)) needed.add('fake')
    if (inFields && own(value, '$is') === 'regex') needed.add('regex')
    if (typeof value !== 'object' || !value || depth > limits.nesting) return
    for (const [key, item] of Object.entries(value))
      if (inFields || key !== 'records') inResource(item, depth + 1, inFields || key === 'fields')
  }
  const visit = (entry: unknown, depth: number): void => {
    if (depth > limits.nesting) return
    if (Array.isArray(entry)) for (const item of entry) visit(item, depth + 1)
    if (!isFields(entry)) return
    const kind = kindOf(entry)
    if (kind === 'namespace') visit(entry.contracts, depth + 1)
    if (kind === 'resource') {
      needed.add('resource')
      inResource(entry.resource, 0, false)
    }
    if (own(entry.request, 'schema') != null || own(entry.response, 'schema') != null) needed.add('schema')
  }
  visit(contracts, 0)
  return [...needed]
}
