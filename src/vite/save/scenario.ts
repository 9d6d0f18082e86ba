/** Adds a real answer to its agreement as a scenario, or else gives the text to paste. */

import type { SaveResult } from '../../../devtools-panel/dev-actions.ts'
import { checkOverlay } from '../../catalogue/check-overlay.ts'
import { BUILT_INS } from '../../catalogue/overlay.ts'
import { refusing } from '../../contract/fault.ts'
import type { AgreementModel } from '../../contract/model.ts'
import { readOverlay } from '../../contract/overlay.ts'
import { isDataFile, isYamlFile, parseData } from '../../files/data.ts'
import { originOf } from '../../files/origins.ts'
import type { Loader } from '../../load/loader.ts'
import { type FieldPath, type Fields, own, walk } from '../../values/json.ts'
import { HttpError } from '../guard.ts'
import { agreementsOf, loadSound } from './contracts.ts'
import { Credentials, REDACTED_NOTE } from './credentials.ts'
import { Edits, LeftAlone } from './edits.ts'
import { memberText, withMember } from './insert.ts'
import type { Saving } from './request.ts'
import { responseOf } from './response.ts'

const SCENARIO_NAME = /^[\p{L}\d][\p{L}\d _.-]{0,99}$/u

function breaks(agreement: AgreementModel, overlay: Fields): boolean {
  let broken = false
  const read = refusing((reportAt) => readOverlay(overlay, reportAt('scenario')))
  checkOverlay(agreement, read, '', () => (broken = true))
  return broken
}

/** Throws `LeftAlone`. */
async function write(
  loader: Loader,
  { id, source, generated, request }: AgreementModel,
  name: string,
  overlay: Fields,
): Promise<void> {
  if (!source || !isDataFile(source.file))
    throw new LeftAlone('The agreement is written in code, which is yours to change.')
  if (generated && request.graphql)
    throw new LeftAlone('This answers any operation. Name the operation in the contract first.')
  if (generated) throw new LeftAlone('This is a resource, so the scenario would apply to all of its operations.')
  const edits = new Edits(loader)
  edits.change(source.file, (document) => {
    const offset = document.offset(source.line, source.column)
    let path: FieldPath | undefined
    walk(parseData(document).value, (value, at) => {
      if (own(value, 'request') && originOf(value)?.spot.offset === offset) path ??= at
    })
    return path && withMember(document, [...path, 'scenarios', name], overlay)
  })
  await edits.write((entries) => !!agreementsOf(entries).get(id)?.scenarios.has(name))
}

export async function saveScenario(loader: Loader, saving: Saving): Promise<SaveResult> {
  const { name, scenarioOf: id = '' } = saving
  if (!SCENARIO_NAME.test(name)) throw new HttpError(400, 'Name the scenario with letters, digits, spaces, - and _.')
  if (Object.hasOwn(BUILT_INS, name)) throw new HttpError(409, `"${name}" is a built-in scenario. Choose another name.`)
  const agreement = agreementsOf((await loadSound(loader)).entries).get(id)
  if (!agreement) throw new HttpError(404, `No contract file has an agreement "${id}".`)
  if (agreement.scenarios.has(name))
    throw new HttpError(409, `"${id}" has a scenario "${name}" already. Choose another name.`)

  const { response: overlay, redacted, notes } = responseOf(saving.exchanges[0], new Credentials(saving.exchanges))
  if (redacted.length) notes.unshift(REDACTED_NOTE)
  // A scenario that is checked would become part of the contract, and hide the drift from then on.
  if (saving.exchanges[0].drifted || breaks(agreement, overlay)) {
    overlay.unchecked = true
    notes.push('The answer does not fit the agreement, so the scenario has unchecked: true.')
  }
  const { source } = agreement
  const reason = await write(loader, agreement, name, overlay).catch((error) => {
    if (error instanceof LeftAlone) return error.message
    throw error
  })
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
