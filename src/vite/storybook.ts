import type { ResolvedConfig } from 'vite'

/** The module that composes the project's annotations. In Storybook 9 that is the preview's entry itself. */
export const ANNOTATIONS_ID: RegExp = /@storybook\/builder-vite\/(project-annotations|vite-app)\.js$/
const DECLARATION = /(export function|const) getProjectAnnotations(?=\(| = )/

export const isStorybook = ({ plugins }: ResolvedConfig): boolean =>
  plugins.some(({ name }) => name.startsWith('storybook:'))

/** Lets `entente/storybook` see the project's annotations. A decorator alone would run after a story's loaders. */
export function completeAnnotations(code: string, id: string): string | undefined {
  const [, keyword] = (ANNOTATIONS_ID.test(id) && DECLARATION.exec(code)) || []
  if (!keyword) return undefined
  return `${code.replace(DECLARATION, `${keyword.replace('export ', '')} composedAnnotations`)}
${keyword === 'const' ? 'function' : keyword} getProjectAnnotations(modules) {
  const project = composedAnnotations(modules)
  return globalThis[Symbol.for('entente.storybook')]?.(project) ?? project
}`
}
