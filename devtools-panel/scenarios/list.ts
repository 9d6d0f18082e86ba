import { css, html, nothing, type TemplateResult } from 'lit'
import { live } from 'lit/directives/live.js'
import type { ScenarioInfo } from '../mock-types.ts'
import { overruledText } from '../overruled.ts'
import { icon } from '../parts/icons.ts'
import { memo } from '../parts/memo.ts'
import { Part } from '../parts/part.ts'
import { emptyState, searchBox } from '../parts/pieces.ts'
import { headingRow, type Row } from '../parts/rows.ts'
import { showChange, undoBar, undoStyles } from '../records/undo-bar.ts'
import { searchFor } from '../words.ts'
import { describe, grouped } from './groups.ts'
import { userChoice } from './user.ts'

const HEIGHT = 36

class Scenarios extends Part {
  static override styles = [
    Part.styles,
    undoStyles,
    css`
      .user {
        flex: none;
        padding: 0 12px 6px 16px;
        font-weight: 550;
      }
      .user .overruled {
        display: block;
        margin-top: 4px;
      }
      .foot {
        padding: 8px 16px;
        border-top: 1px solid var(--line);
      }
      .name {
        flex: none;
        min-width: 120px;
        max-width: 60%;
        font-weight: 550;
      }
      .row .overruled {
        max-height: 28px;
        overflow: hidden;
        line-height: 14px;
      }
      .row:has(:checked) .name {
        color: var(--accent);
      }
      [role="switch"] {
        flex: none;
        width: 30px;
        height: 18px;
        padding: 2px;
        border: 1px solid var(--control);
        border-radius: 9px;
        appearance: none;
        cursor: pointer;
        outline-offset: 2px;
      }
      [role="switch"]::before {
        content: "";
        display: block;
        width: 12px;
        height: 12px;
        border-radius: 50%;
        background: var(--control);
        forced-color-adjust: none;
      }
      [role="switch"]:checked {
        border-color: var(--accent);
        background: var(--accent);
      }
      [role="switch"]:checked::before {
        translate: 12px;
        background: var(--surface);
      }
      .icon-button {
        margin-right: 10px;
      }
      @media (prefers-reduced-motion: no-preference) {
        [role="switch"]::before {
          transition: translate 0.12s;
        }
      }
      @media (forced-colors: active) {
        [role="switch"]:checked::before {
          background: Highlight;
        }
      }
      @media (max-width: 420px) {
        .name {
          min-width: 64px;
        }
      }
    `,
  ]

  readonly #rows = memo<Row[]>()

  #toggle(name: string, on: boolean): void {
    const { mock } = this.context.host
    const others = mock.state().scenarios.filter((other) => other !== name)
    mock.use(...others, ...(on ? [name] : []))
    this.context.switched()
  }

  #reset(): void {
    void showChange(this.context, this.context.host.records.resetAll())
  }

  /** Why a choice does nothing matters more than what it would do. */
  #about(overruled: string | undefined, usual = '', id?: string): TemplateResult {
    return html`<span class="${overruled ? 'overruled' : 'quiet cut'} grow" id=${id ?? nothing} title=${overruled ?? nothing}>${overruled ?? usual}</span>`
  }

  #scenarioRow(scenario: ScenarioInfo, at: number): Row {
    const { name, builtIn } = scenario
    const key = `scenario ${name}`
    const about = `about-${builtIn}-${at}`
    const toggle = ({ target }: Event): void => this.#toggle(name, (target as HTMLInputElement).checked)
    const render = (): TemplateResult => html`
      <label class="row">
        <span class="name cut">${name}</span>
        ${this.#about(overruledText(this.context, 'scenario', name), describe(scenario), about)}
        <input type="checkbox" role="switch" aria-label=${name} aria-describedby=${about} data-focus=${key}
          .checked=${live(this.context.state.scenarios.includes(name))} @change=${toggle} />
      </label>`
    return { key, height: HEIGHT, render }
  }

  #variedRow(id: string, kind: 'pin' | 'edit', text: string): Row {
    const key = `${kind} ${id}`
    const remove = async (): Promise<void> => {
      const { host, switched } = this.context
      if (kind === 'pin') host.mock.pin(id, null)
      else await host.edit(id)
      switched('tab')
    }
    const render = (): TemplateResult => html`
      <button class="row" data-focus=${key}
        @click=${() => this.context.go({ tab: 'agreements', agreement: id, from: 'scenarios' }, 'back')}>
        <span class="name cut">${id}</span> <span class="chip ${text === 'edit is off' ? 'warn' : 'accent'}">${text}</span>
        ${this.#about(overruledText(this.context, kind === 'pin' ? kind : 'override', id))}
      </button>
      <button class="icon-button" aria-label="Remove the ${kind} of ${id}" title="Remove"
        @click=${remove}>${icon('close')}</button>`
    return { key, height: HEIGHT, render }
  }

  #build(scenarios: readonly ScenarioInfo[]): Row[] {
    const { host, view, state, edits } = this.context
    const matches = searchFor(view.scenarioFilter)
    const found = scenarios.filter((scenario) => matches(`${scenario.name} ${describe(scenario)}`))
    const pins = Object.entries(state.pins).filter((pin) => matches(pin.join(' ')))
    const varied = [
      ...pins.map(([id, name]) => this.#variedRow(id, 'pin', name)),
      ...[...edits.keys()].filter(matches).map((id) => this.#variedRow(id, 'edit', 'edited')),
      ...[...host.offEdits().keys()].filter(matches).map((id) => this.#variedRow(id, 'edit', 'edit is off')),
    ]
    let at = 0
    const groups: [string, Row[]][] = grouped(found).map(([title, group]) => [
      title,
      group.map((one) => this.#scenarioRow(one, at++)),
    ])
    groups.unshift(['Pins and edits', varied])
    return groups.flatMap(([title, rows]) => (rows.length ? [headingRow(title), ...rows] : []))
  }

  override render(): TemplateResult {
    const { host, view, state, edits, go } = this.context
    // The list of agreements keeps its identity for as long as the scenarios stay the same.
    const inputs = [
      host.mock.agreements(),
      view.scenarioFilter,
      JSON.stringify([state.pins, [...edits.keys()], [...host.offEdits().keys()]]),
    ]
    const rows = this.#rows(inputs, () => this.#build(host.mock.scenarios()))
    return html`
      <div class="toolbar">
        ${searchBox('Filter scenarios', view.scenarioFilter, (scenarioFilter) => go({ scenarioFilter }))}
        <button class="button" data-focus="reset" aria-describedby="about-reset"
          @click=${this.#reset}>
          ${icon('reset')} Reset
        </button>
      </div>
      ${userChoice(this.context)}
      ${
        rows.length
          ? html`<entente-rows .label=${'Scenarios'} .rows=${rows} .context=${this.context}
            .query=${view.scenarioFilter} .reveal=${view.focus}></entente-rows>`
          : emptyState('No scenario matches', 'Try another word.')
      }
      <p class="quiet foot" id="about-reset">Reset undoes every choice, and also clears records and cookies.</p>
      ${undoBar(this.context, (change) => showChange(this.context, change, 'reset'))}`
  }
}

customElements.define('entente-scenarios', Scenarios)
