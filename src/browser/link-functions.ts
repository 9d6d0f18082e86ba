/** Finds the contracts' functions in the app's own modules. The mock starts at once, and its answers wait for those. */
import { exportAt, type Link } from '../runtime/packed/wire.ts'
import { messageOf } from '../values/thrown.ts'

export interface Linked {
  functions: unknown[]
  /** Absent when there is nothing to import. False when a module has failed. */
  imported?: Promise<boolean>
}

export function linkFunctions(
  links: Link[],
  bundled: unknown[],
  importers: Record<string, () => Promise<unknown>>,
): Linked {
  const modules = new Map<string, unknown>()
  const problems = new Map<string, string>()
  const imports = Object.entries(importers).map(([file, load]) =>
    load().then(
      (module) => modules.set(file, module),
      (error) => {
        problems.set(file, messageOf(error))
        console.error(`[entente] ${file} does not run in a browser:`, error)
      },
    ),
  )
  const functions = links.map((link) => {
    if (typeof link === 'number') return bundled[link]
    return (...given: unknown[]) => {
      const value = exportAt(modules.get(link.file), link.path)
      if (link.gives ? value : typeof value === 'function')
        return link.gives ? value : Reflect.apply(value as never, undefined, given)
      throw new Error(
        `${link.file} does not run in a browser: ${problems.get(link.file) ?? 'it exports no function there'}`,
      )
    }
  })
  return { functions, imported: imports.length ? Promise.all(imports).then(() => !problems.size) : undefined }
}
