/** Writes a request and its answer as a new file in the contracts folder. */
import { lstatSync, mkdirSync, writeFileSync } from 'node:fs'
import { extname, join } from 'node:path'
import type { SaveResult } from '../../../devtools-panel/host.ts'
import { Disk } from '../../files/disk.ts'
import { shownPath } from '../../files/origins.ts'
import { marked } from '../../import/mark.ts'
import { lint } from '../../lint/index.ts'
import type { Loader } from '../../load/loader.ts'
import { copy } from '../../values/json.ts'
import { HttpError } from '../guard.ts'
import { agreementsOf, contractsFolder, loadSound } from './contracts.ts'
import type { Saving } from './request.ts'
import { Templates, toYaml } from './templates.ts'

/** One name, so that no path can lead out of the folder. */
const FILE_NAME = /^([\p{L}\d][\p{L}\d_-]{0,99})(\.ya?ml)?$/u

export async function saveAgreement(loader: Loader, saving: Saving): Promise<SaveResult> {
  const [, id, extension = '.yaml'] = FILE_NAME.exec(saving.name) ?? []
  if (!id)
    throw new HttpError(
      400,
      'Name the file with letters, digits, - and _, such as get-orders.yaml. It goes in the contracts folder.',
    )
  if (id.toLowerCase() === 'index')
    throw new HttpError(400, 'An index file would hide the other contracts. Choose another name.')

  const before = await loadSound(loader)
  if (!before.found && extname(loader.path))
    throw new HttpError(409, `Create ${shownPath(loader.root, loader.path)} first.`)
  const { folder, index } = contractsFolder(loader)
  const file = join(folder, id + extension)
  // With the same name before the dot, it could also take the place of a file that a contract lists without one.
  const rival = lstatSync(file, { throwIfNoEntry: false }) ? file : new Disk().resolve(join(folder, id))
  if (rival) throw new HttpError(409, `${shownPath(loader.root, rival)} exists already. Choose another name.`)
  if (agreementsOf(before.entries).has(id))
    throw new HttpError(409, `An agreement has the id "${id}" already. Choose another name.`)

  const templates = new Templates(saving)
  const agreement = copy(marked(templates.entry(id)))
  // Throws on what the loader would refuse, before anything is written.
  agreementsOf(agreement)
  const known = new Set(lint(before).map(({ message }) => message))
  mkdirSync(folder, { recursive: true })
  // "wx" fails on any existing name, and does not follow a link.
  writeFileSync(file, toYaml(agreement), { flag: 'wx' })

  const warnings = lint(await loader.load()).filter(({ message }) => !known.has(message))
  const unlisted =
    index && `It answers once you list it: add "./${id}${extension}" to ${shownPath(loader.root, index)}.`
  return {
    source: { file: shownPath(loader.root, file), line: 1, column: 1 },
    notes: [
      ...(unlisted ? [unlisted] : []),
      ...warnings.slice(0, 3).map(({ message, remedy }) => `${message} ${remedy}`),
      ...templates.notes,
    ],
  }
}
