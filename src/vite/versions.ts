import type { ResolvedConfig } from 'vite'
import { needs, type Tool, tooOld } from '../runtime/versions.ts'

/** Environments came with Vite 6. The Vite that runs may be older than the project's, since an old Vitest brings its own. */
export function requireEnvironments({ environments, root }: ResolvedConfig): void {
  // Vitest 2 writes options for `ssr` there, whichever Vite it has.
  if (environments?.client) return
  const tools: Tool[] = process.env.VITEST ? ['vite', 'vitest'] : ['vite']
  throw new Error(tooOld(tools, root) ?? `${needs(['vite'])}, and an older one is running.`)
}
