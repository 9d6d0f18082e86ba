/** Adds a real answer to its agreement as a scenario, or else gives the text to paste. */

import { readFileSync, realpathSync, writeFileSync } from 'node:fs'
import { resolve, sep } from 'node:path'
import type { SaveResult } from '../../../devtools-panel/host.ts'
import { checkOverlay } from '../../catalogue/check-overlay.ts'
import { BUILT_INS } from '../../catalogue/overlay.ts'
import { refusing } from '../../contract/fault.ts'
import { readLayer } from '../../contract/layer.ts'
import type { AgreementModel } from '../../contract/model.ts'
import type { Source } from '../../contract/types.ts'
import { isDataFile, isYamlFile } from '../../files/data.ts'
import { decode } from '../../files/text.ts'
import type { Loader } from '../../load/loader.ts'
import type { Fields } from '../../values/json.ts'
import { HttpError } from '../guard.ts'
import { agreementsOf, contractsFolder, loadSound } from './contracts.ts'
import { insertScenario, memberText } from './insert.ts'
import type { Saving } from './request.ts'
import { Templates } from './templates.ts'

const SCENARIO_NAME = /^[\p{L}\d][\p{L}\d _.-]{0,99}$/u

function breaks(agreement: AgreementModel, overlay: Fields): boolean {
  let broken = false
  const layer = refusing((reportAt) => readLayer(overlay, reportAt('scenario')))
  checkOverlay(agreement, layer, '', () => (broken = true))
  return broken
}

/** The file's bytes with the scenario, in its own line ends. Undefined where that might change anything else. */
function bytesWith(file: string, bytes: Buffer, source: Source, name: string, overlay: Fields): Buffer | undefined {
  const original = bytes.toString()
  const encode = (text: string): Buffer =>
    Buffer.from(
      (original[0] === '\ufeff' ? '\ufeff' : '') + (original.includes('\r\n') ? text.replaceAll('\n', '\r\n') : text),
    )
  const document = decode(file, bytes)
  const text = encode(document.text).equals(bytes) ? insertScenario(document, source, name, overlay) : undefined
  return text === undefined ? undefined : encode(text)
}

/** Gives the reason when it leaves the file as it is. */
async function write(
  loader: Loader,
  { id, source, generated, request }: AgreementModel,
  name: string,
  overlay: Fields,
): Promise<string | undefined> {
  if (!source || !isDataFile(source.file)) return 'The agreement is written in code, which is yours to change.'
  if (generated && request.graphql) return 'This answers any operation. Name the operation in the contract first.'
  if (generated) return 'This is a resource, so the scenario would apply to all of its operations.'
  const file = realpathSync(resolve(loader.root, source.file))
  if (!file.startsWith(realpathSync(contractsFolder(loader).folder) + sep))
    return 'The file is outside the contracts folder.'
  const unsafe = 'The scenario could not be put in without changing something else in the file.'
  const before = readFileSync(file)
  const after = bytesWith(resolve(loader.root, source.file), before, source, name, overlay)
  if (!after) return unsafe
  writeFileSync(file, after)
  const { entries, errors } = await loader.load()
  if (!errors.length && agreementsOf(entries).get(id)?.scenarios.has(name)) return undefined
  if (readFileSync(file).equals(after)) writeFileSync(file, before)
  return unsafe
}

export async function saveScenario(loader: Loader, saving: Saving): Promise<SaveResult> {
  const { name, scenarioOf: id = '' } = saving
  if (!SCENARIO_NAME.test(name)) throw new HttpError(400, 'Name the scenario with letters, digits, spaces, - and _.')
  if (Object.hasOwn(BUILT_INS, name)) throw new HttpError(409, `"${name}" is a built-in scenario. Choose another name.`)
  const agreement = agreementsOf((await loadSound(loader)).entries).get(id)
  if (!agreement) throw new HttpError(404, `No contract file has an agreement "${id}".`)
  if (agreement.scenarios.has(name))
    throw new HttpError(409, `"${id}" has a scenario "${name}" already. Choose another name.`)

  const templates = new Templates(saving)
  const overlay = templates.response()
  const { notes } = templates
  if (agreement.response.live) overlay.live = false
  if (breaks(agreement, overlay)) {
    overlay.unchecked = true
    notes.push('The answer does not fit the agreement, so the scenario has unchecked: true.')
  }
  const { source } = agreement
  const reason = await write(loader, agreement, name, overlay)
  if (!reason) return { source, notes }
  const hasOthers = agreement.scenarios.size > 0
  const [key, value] = hasOthers ? [name, overlay] : ['scenarios', { [name]: overlay }]
  const file = source?.file ?? ''
  const where = hasOthers ? 'Put this first among its scenarios.' : 'Put this first among its keys.'
  return {
    source,
    paste: memberText(file, key, value) + (isYamlFile(file) ? '' : ','),
    notes: [`${reason} ${where}`, ...notes],
  }
}
