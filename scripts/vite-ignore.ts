import type { Plugin } from 'rolldown'

/** Minifying drops the comment that keeps the app's Vite from warning of an import whose name is computed. */
export function keepViteIgnore(): Plugin {
  return {
    name: 'keep-vite-ignore',
    generateBundle(_, bundle) {
      for (const chunk of Object.values(bundle))
        if (chunk.type === 'chunk') chunk.code = chunk.code.replace(/\bimport\((?!["'`])/g, '$&/* @vite-ignore */')
    },
  }
}
