import { html, nothing, type TemplateResult } from 'lit'
import type { Context } from '../context.ts'
import type { AgreementInfo } from '../mock-types.ts'
import { overruledNote } from '../overruled.ts'
import { cover, sourceLink } from '../parts/pieces.ts'
import { counted } from '../words.ts'
import './editor.ts'
import { pinSelect } from './pin.ts'

export const hitsOf = ({ counts: { byAgreement } }: Context, id: string): number =>
  Object.hasOwn(byAgreement, id) ? (byAgreement[id] as number) : 0

export function agreementDetails(
  context: Context,
  agreement: AgreementInfo,
  builtIns: string[],
  back: () => void,
): TemplateResult {
  const { id, title, description, tags, source, methods, host = '', path } = agreement
  const body = html`
    ${title ? html`<h4>${title}</h4>` : nothing}
    ${description ? html`<p class="description">${description}</p>` : nothing}
    <dl>
      <dt>Id</dt><dd class="mono">${id}</dd>
      ${source ? html`<dt>File</dt><dd>${sourceLink(context, source)}</dd>` : nothing}
      ${
        tags.length
          ? html`<dt>Tags</dt><dd class="line wrap">${tags.map((tag) => html`<span class="chip">${tag}</span>`)}</dd>`
          : nothing
      }
      <dt>Pin</dt><dd class="line wrap">${pinSelect(context, agreement, builtIns, 'pin')} ${overruledNote(context, 'pin', id)}</dd>
    </dl>
    <entente-editor .context=${context} .agreement=${agreement}></entente-editor>`
  const hits = html`<span class="chip">${counted(hitsOf(context, id), 'hit')}</span>`
  return cover(`${methods.join(', ')} ${host}${path}`, hits, body, back)
}
