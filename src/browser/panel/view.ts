/** Keeps the panel's place: its view for this tab, and its corner for all tabs. */
import { CORNERS, type Corner, TABS, type View } from '../../../devtools-panel/host.ts'
import { readable, VERSION } from '../../runtime/page/migrations.ts'
import type { PanelOptions } from '../../runtime/page/options.ts'
import { isText } from '../../values/json.ts'
import { changeSaved, readFromTab, readSaved, writeToTab } from '../saved/storage.ts'

const KEY = 'entente:panel'

const textsIn = (fields: unknown): Record<string, string> =>
  Object.fromEntries(Object.entries(Object(fields)).filter((entry): entry is [string, string] => isText(entry[1])))

export function readView(): View {
  const saved = readable(readFromTab(KEY))
  const tabNamed = (name: unknown): View['from'] => TABS.find((tab) => tab === name)
  return {
    ...textsIn(saved),
    drafts: textsIn(saved.drafts),
    open: saved.open === true,
    tab: tabNamed(saved.tab) ?? TABS[0],
    from: tabNamed(saved.from),
    call: undefined,
  }
}

export const keepView = (view: View): void => void writeToTab(KEY, { ...view, version: VERSION })

export async function readCorner(options: PanelOptions): Promise<Corner> {
  const wanted = (await readSaved(KEY)).corner ?? options.corner?.replace('-', ' ')
  return CORNERS.find((one) => one === wanted) ?? CORNERS[0]
}

export const keepCorner = (corner: Corner): void => void changeSaved(KEY, () => ({ corner }))
