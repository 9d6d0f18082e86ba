/** A reporter for Vitest that writes the file of the option `used`. */
import { writeUsed } from '../runtime/used/file.ts'
import type { Used } from '../surface/used.ts'

/** What is used of a test file that Vitest has run. */
interface TestModule {
  moduleId: string
  project: { name: string }
  meta(): { ententeUsed?: { file: string; used: Used } }
  children: { allTests(): Iterable<{ options: { mode: string }; result(): { state: string } }> }
}

export interface VitestRun {
  config: { reporters: unknown[]; project?: string[] }
  globTestSpecifications(): Promise<Pick<TestModule, 'moduleId' | 'project'>[]>
}

export function usedReporter(vitest: VitestRun, file: string): object {
  const keyOf = ({ project, moduleId }: Pick<TestModule, 'moduleId' | 'project'>): string =>
    `${project.name} ${moduleId}`
  return {
    async onTestRunEnd(modules: TestModule[], errors: unknown[], reason: string): Promise<void> {
      const ran = new Set(modules.map(keyOf))
      // A filter by name, or an `only`, shows as tests that were skipped.
      const tests = modules.flatMap(({ children }) => [...children.allTests()])
      const isWhole =
        reason === 'passed' &&
        !errors.length &&
        !vitest.config.project?.length &&
        tests.every((test) => test.result().state === 'passed' || test.options.mode === 'todo') &&
        (await vitest.globTestSpecifications()).every((one) => ran.has(keyOf(one)))
      const parts = modules.flatMap((one) => one.meta().ententeUsed ?? []).filter((one) => one.file === file)
      if (parts.length)
        await writeUsed(
          file,
          parts.map(({ used }) => used),
          isWhole,
        )
    },
  }
}
