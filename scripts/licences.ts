import { existsSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import type { Plugin } from 'rolldown'

/** Writes the licences of the packages that a bundle holds beside it. */
export function licences(): Plugin {
  return {
    name: 'licences',
    generateBundle(_, bundle) {
      const ids = Object.values(bundle).flatMap((file) => (file.type === 'chunk' ? file.moduleIds : []))
      const folders = new Set(ids.flatMap((id) => /^.*node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/.exec(id)?.[0] ?? []))
      const notices = [...folders]
        .sort()
        .filter((folder) => existsSync(join(folder, 'package.json')))
        .map((folder) => {
          const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'))
          const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry))
          return `# ${name} ${version} (${license})\n\n${file ? readFileSync(join(folder, file), 'utf8').trim() : ''}`
        })
      this.emitFile({ type: 'asset', fileName: 'THIRD-PARTY-LICENCES.md', source: `${notices.join('\n\n')}\n` })
    },
  }
}
