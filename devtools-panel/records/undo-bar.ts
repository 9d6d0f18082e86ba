/** Offers to take back the latest removal or reset. */
import { type CSSResult, css, html, nothing } from 'lit'
import type { Context } from '../context.ts'
import { icon } from '../parts/icons.ts'

export const undoStyles: CSSResult = css`
  .undo {
    flex: none;
    padding: 6px 8px 6px 14px;
    border-top: 1px solid var(--line);
    background: var(--accent-soft);
  }
`

/** Waits for a change of the stores, and then makes the app show it. */
export async function showChange(context: Context, change: Promise<unknown>, focus?: string): Promise<void> {
  try {
    await change
    context.switched(focus)
  } catch (error) {
    context.say((error as Error).message)
  }
}

export function undoBar({ host, go }: Context, act: (change: Promise<unknown>) => unknown): unknown {
  const sentence = host.records.undoable()
  const dismiss = (): void => {
    host.records.forgetUndos()
    go({}, 'tab')
  }
  if (!sentence) return nothing
  return html`
    <div class="undo line">
      <span class="grow" role="status">${sentence}</span>
      <button class="button" data-focus="undo" @click=${() => act(host.records.undo())}>Undo</button>
      <button class="icon-button" aria-label="Keep it so" title="Keep it so" @click=${dismiss}>${icon('close')}</button>
    </div>`
}
