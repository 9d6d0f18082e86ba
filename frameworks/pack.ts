/** Packs the built package once, for all the apps to install. */
import { execFileSync } from 'node:child_process'
import { makeFolder, REPO } from '../test/support/folder.ts'

export default function pack() {
  const folder = makeFolder({}, [])
  const args = ['pack', '--ignore-scripts', '--json', '--pack-destination', folder.root]
  const [{ filename }] = JSON.parse(execFileSync('npm', args, { cwd: REPO, encoding: 'utf8' }))
  process.env.ENTENTE_TARBALL = folder.path(filename)
  return folder.remove
}
