import type { ResolvedConfig } from 'vite'

const ANNOTATIONS_ID = '@storybook/builder-vite/project-annotations.js'
const DECLARATION = 'export function getProjectAnnotations('

export const isStorybook = ({ plugins }: ResolvedConfig): boolean =>
  plugins.some(({ name }) => name.startsWith('storybook:'))

/** Lets `entente/storybook` see the project's annotations. A decorator alone would run after a story's loaders. */
export function completeAnnotations(code: string, id: string): string | undefined {
  if (!id.endsWith(ANNOTATIONS_ID) || !code.includes(DECLARATION)) return undefined
  return `${code.replace(DECLARATION, 'function composedAnnotations(')}
${DECLARATION}modules) {
  const project = composedAnnotations(modules)
  return globalThis[Symbol.for('entente.storybook')]?.(project) ?? project
}`
}
