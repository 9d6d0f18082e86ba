import { hasKit, KitMissing, type KitName, type Kits, kit } from './registry.ts'

const DOWNLOADS: Record<KitName, () => Promise<unknown>> = {
  full: () => import('./full.ts'),
  fake: () => import('./fake.ts'),
  regex: () => import('./regex.ts'),
  jsonpath: () => import('./jsonpath.ts'),
  schema: () => import('./schema.ts'),
  edges: () => import('./edges.ts'),
}

export async function downloadKit<Name extends KitName>(name: Name): Promise<Kits[Name]> {
  if (!hasKit(name)) await DOWNLOADS[name]()
  return kit(name)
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
