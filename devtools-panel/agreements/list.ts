import { css, html, nothing, type TemplateResult } from 'lit'
import { keyed } from 'lit/directives/keyed.js'
import type { Host, View } from '../host.ts'
import type { AgreementInfo } from '../mock-types.ts'
import { isIdle, overruledText } from '../overruled.ts'
import { memo } from '../parts/memo.ts'
import { Part } from '../parts/part.ts'
import { emptyState, searchBox } from '../parts/pieces.ts'
import { headingRow, type Row } from '../parts/rows.ts'
import { counted, searchFor } from '../words.ts'
import { agreementDetails, hitsOf } from './details.ts'
import { pinSelect } from './pin.ts'

const searchText = ({ id, title, methods, host, path, tags, source, scenarios }: AgreementInfo): string =>
  [id, title, ...methods, host, path, ...tags, source?.file, ...scenarios].join(' ')

function groupsOf({ tags, source }: AgreementInfo, grouping: View['grouping']): string[] {
  if (grouping === 'tag') return tags.length ? tags : ['No tag']
  return [source?.file ?? 'From code']
}

const keyOf = (group: string | undefined, { id }: AgreementInfo): string => JSON.stringify([group, id])

type Groups = Map<string, { id: string; text: string; row: Row }[]>

/** A word that is an address finds the agreements whose pattern fits it, too. */
function search(host: Host, groups: Groups, query = ''): Row[] {
  const [address] = /(?<=^|\s)(https?:\/\/|\/)\S*/.exec(query) ?? []
  const path = address && URL.parse(address, 'http://localhost')?.pathname
  const atPath = path ? host.agreementsAt(path) : undefined
  const [matches, matchesRest] = [searchFor(query), searchFor(query.replace(address ?? '', ''))]
  return [...groups].flatMap(([group, entries]) => {
    const rows = entries
      .filter(({ id, text }) => matches(text) || (atPath?.has(id) && matchesRest(text)))
      .map(({ row }) => row)
    return rows.length ? [headingRow(group), ...rows] : []
  })
}

class Agreements extends Part {
  static override styles = [
    Part.styles,
    css`
      .pin {
        max-width: 100%;
      }
      [role="listitem"] .pin {
        flex: none;
        width: auto;
        max-width: 120px;
        height: 26px;
        field-sizing: content;
        margin: 0 6px 0 2px;
        font-size: 12px;
      }
      [role="listitem"] .pin:not(.on, :hover) {
        border-color: transparent;
        color: var(--quiet);
      }
      .description {
        white-space: pre-line;
      }
      @media (max-width: 420px) {
        .row {
          gap: 6px;
          padding: 0 4px 0 10px;
        }
        [role="listitem"] .pin {
          max-width: 84px;
          margin: 0;
        }
      }
    `,
  ]

  readonly #groups = memo<Groups>()
  readonly #rows = memo<Row[]>()
  readonly #names = memo<string[]>()
  readonly #chosen = memo<AgreementInfo | undefined>()
  /** The row from which the details were opened. */
  #from?: string

  get #builtIns(): string[] {
    const { mock } = this.context.host
    return this.#names([mock.agreements()], () =>
      mock.scenarios().flatMap(({ name, builtIn }) => (builtIn ? name : [])),
    )
  }

  #row(group: string, agreement: AgreementInfo): Row {
    const { id, title, methods, host = '', path } = agreement
    const key = keyOf(group, agreement)
    const open = (): void => {
      this.#from = key
      this.context.go({ agreement: id, from: undefined }, 'back')
    }
    const render = (): TemplateResult => {
      const hits = hitsOf(this.context, id)
      const about = [id.endsWith(path) ? '' : id, title].filter(Boolean).join(' · ')
      return html`
        <button class="row" data-focus=${key} @click=${open}>
          <span class="method cut">${methods[0]}${methods.length > 1 ? '+' : ''}</span>
          <span class="grow"><span class="mono cut">${host}${path}</span> <span class="quiet cut">${about}</span></span>
          ${this.context.edits.has(id) ? html`<span class="chip accent">edited</span>` : nothing}
          ${isIdle(this.context, 'pin', id) ? html`<span class="chip warn" title=${overruledText(this.context, 'pin', id)}>pin overruled</span>` : nothing}
          ${hits ? html`<span class="chip">${counted(hits, 'hit')}</span>` : nothing}
        </button>
        ${pinSelect(this.context, agreement, this.#builtIns, `${key}\npin`)}`
    }
    return { key, height: 48, render }
  }

  #group(agreements: readonly AgreementInfo[]): Groups {
    const groups: Groups = new Map()
    for (const agreement of agreements) {
      const text = searchText(agreement)
      for (const group of groupsOf(agreement, this.context.view.grouping)) {
        if (!groups.has(group)) groups.set(group, [])
        groups.get(group)?.push({ id: agreement.id, text, row: this.#row(group, agreement) })
      }
    }
    return groups
  }

  override render(): TemplateResult {
    const { context } = this
    const { view, go } = context
    const all = context.host.mock.agreements()
    const groups = this.#groups([all, view.grouping], () => this.#group(all))
    const rows = this.#rows([groups, view.agreementFilter], () => search(context.host, groups, view.agreementFilter))
    const chosen = this.#chosen([all, view.agreement], () => all.find(({ id }) => id === view.agreement))
    const chosenKey = chosen && (this.#from ?? keyOf(groupsOf(chosen, view.grouping)[0], chosen))
    const regroup = ({ target }: Event): void =>
      go({ grouping: (target as HTMLSelectElement).value as View['grouping'] })
    const back = (): void =>
      go({ agreement: undefined, from: undefined, tab: view.from ?? view.tab }, view.from ? 'back' : chosenKey)
    const label = `Search ${counted(all.length, 'agreement')}`
    const empty = all.length
      ? emptyState('No agreement matches', 'Try an address, an id, a scenario, a tag or a file.')
      : emptyState('No agreements yet', 'Add a file to the contracts folder.')
    return html`
      <div class="list ${chosen ? 'covered' : ''}">
        <div class="toolbar">
          ${searchBox(label, view.agreementFilter, (agreementFilter) => go({ agreementFilter }))}
          <select aria-label="Grouping" @change=${regroup}>
            <option value="file">By file</option>
            <option value="tag" .selected=${view.grouping === 'tag'}>By tag</option>
          </select>
        </div>
        ${
          rows.length
            ? html`<entente-rows .label=${'Agreements'} .rows=${rows} .context=${context}
                .query=${`${view.grouping} ${view.agreementFilter}`} .reveal=${chosenKey ?? view.focus}></entente-rows>`
            : empty
        }
      </div>
      ${chosen ? keyed(chosen.id, agreementDetails(context, chosen, this.#builtIns, back)) : nothing}`
  }
}

customElements.define('entente-agreements', Agreements)
