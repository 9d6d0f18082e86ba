/** What it costs a process to import the package. */
import { execFileSync } from 'node:child_process'
import { makeFolder } from '../test/support/folder.ts'
import { atMost, interleaved, type Row } from './measure.ts'

export async function startRows(): Promise<Row[]> {
  const folder = makeFolder({ 'empty.mjs': '', 'ours.mjs': "import 'entente'" })
  const timing = (name: string) => async (): Promise<number> => {
    const start = performance.now()
    execFileSync(process.execPath, [folder.path(name)])
    return performance.now() - start
  }
  const times = await interleaved(41, { ours: timing('ours.mjs'), empty: timing('empty.mjs') }).finally(() =>
    folder.remove(),
  )
  return [atMost('Importing `entente` in Node', times.ours, 'an empty script', times.empty, 2)]
}
