/** Writes recorded calls as a new file in the contracts folder, or says what that would write. */
import { lstatSync, mkdirSync, writeFileSync } from 'node:fs'
import { extname, join } from 'node:path'
import type { SavePreview, SaveResult } from '../../../devtools-panel/dev-actions.ts'
import { identify } from '../../contract/entries.ts'
import type { AgreementModel } from '../../contract/model.ts'
import { Disk } from '../../files/disk.ts'
import { shownPath } from '../../files/origins.ts'
import { marked } from '../../import/mark.ts'
import { lintRivals } from '../../lint/rivals.ts'
import type { Loaded, Loader } from '../../load/loader.ts'
import { copy } from '../../values/json.ts'
import { HttpError } from '../guard.ts'
import { agreementsOf, contractsFolder, loadSound } from './contracts.ts'
import { REDACTED_NOTE } from './credentials.ts'
import { toYaml } from './insert.ts'
import { plan } from './plan.ts'
import type { Saving } from './request.ts'

/** One name, so that no path can lead out of the folder. */
const FILE_NAME = /^([\p{L}\d][\p{L}\d_-]{0,99})(\.ya?ml)?$/u
const MOST_WARNINGS = 3

/** Throws unless a new file can have that name. */
function newFile(loader: Loader, { found, entries }: Loaded, name: string): string {
  const [, id, extension = '.yaml'] = FILE_NAME.exec(name) ?? []
  if (!id)
    throw new HttpError(
      400,
      'Name the file with letters, digits, - and _, such as get-orders.yaml. It goes in the contracts folder.',
    )
  if (id.toLowerCase() === 'index')
    throw new HttpError(400, 'An index file would hide the other contracts. Choose another name.')
  if (!found && extname(loader.path)) throw new HttpError(409, `Create ${shownPath(loader.root, loader.path)} first.`)
  const { folder } = contractsFolder(loader)
  const file = join(folder, id + extension)
  // With the same name before the dot, it could also take the place of a file that a contract lists without one.
  const rival = lstatSync(file, { throwIfNoEntry: false }) ? file : new Disk().resolve(join(folder, id))
  if (rival) throw new HttpError(409, `${shownPath(loader.root, rival)} exists already. Choose another name.`)
  if (agreementsOf(entries).has(id))
    throw new HttpError(409, `An agreement has the id "${id}" already. Choose another name.`)
  return file
}

/** The agreements that could no longer win, or the new ones that never could. Files load in the order of their names. */
function rivalries(existing: AgreementModel[], added: AgreementModel[], file: string): string[] {
  const warningsOf = (agreements: AgreementModel[]): string[] => {
    const warnings: string[] = []
    lintRivals(identify(agreements), {}, () => (_, message, remedy) => warnings.push(`${message} ${remedy}`))
    return warnings
  }
  const later = existing.findIndex(({ source }) => String(source?.file) > file)
  const known = new Set(warningsOf(existing))
  const all = warningsOf(existing.toSpliced(later < 0 ? existing.length : later, 0, ...added))
  return all.filter((warning) => !known.has(warning)).slice(0, MOST_WARNINGS)
}

export async function saveAgreements(loader: Loader, saving: Saving): Promise<SaveResult | SavePreview> {
  const loaded = await loadSound(loader)
  const { folder, index } = contractsFolder(loader)
  const file = saving.isPreview ? join(folder, saving.name) : newFile(loader, loaded, saving.name)
  const name = file.slice(folder.length + 1)
  const { entries: planned, shown, notes: ofAnswers } = plan(saving)
  const entries = planned.map((entry) => copy(marked(entry)))
  // This throws on what the loader would refuse, before anything is written.
  const added = [...agreementsOf(entries).values()]
  const notes = [
    ...(index ? [`It answers once you list it: add "./${name}" to ${shownPath(loader.root, index)}.`] : []),
    ...rivalries([...agreementsOf(loaded.entries).values()], added, shownPath(loader.root, file)),
    ...ofAnswers,
  ]
  if (saving.isPreview) return { agreements: shown, notes }
  if (!entries.length) throw new HttpError(400, 'Choose at least one call to save.')
  mkdirSync(folder, { recursive: true })
  // "wx" fails on any existing name, and does not follow a link.
  writeFileSync(file, saving.isVisit ? entries.map((entry) => toYaml([entry])).join('\n') : toYaml(entries[0]), {
    flag: 'wx',
  })
  const redacted = shown.some((one) => one.isSaved && one.redacted.length) ? [REDACTED_NOTE] : []
  return { source: { file: shownPath(loader.root, file), line: 1, column: 1 }, notes: [...notes, ...redacted] }
}
