/** The header `Prefer: code=404, example=name`, by which a request chooses its answer as it does under Prism. */
import type { AgreementModel } from '../contract/model.ts'
import { statusText } from '../http/status.ts'
import type { AnyOverlay } from './overlay.ts'

/** The overlay that the header asks for, with its name. Undefined when it asks for the response itself, or for nothing. */
export function preferredOverlay(
  { scenarios, response }: AgreementModel,
  prefer = '',
): [string, AnyOverlay] | undefined {
  const wish = (key: string): string | undefined =>
    new RegExp(`(?:^|[,;\\s])${key}\\s*=\\s*(?:"([^"]*)"|([^,;]*))`, 'i').exec(prefer)?.slice(1).join('').trim()
  if (!prefer) return undefined
  const [code, example] = [Number(/^[2-5]\d\d$/.exec(wish('code') ?? '')?.[0]), wish('example')]
  const usual = response.status ?? 200
  const fitting = [...scenarios].filter(([, { status = usual }]) => !code || status === code)
  // An example whose name another status has too gets a number after it.
  const named =
    fitting.find(([name]) => name === example) ?? fitting.find(([name]) => name.replace(/\W\d+$/, '') === example)
  if (named || !code || code === usual) return named
  const range = code >= 400 ? (scenarios.get(`${String(code)[0]}XX`) ?? scenarios.get('default')) : undefined
  const documented = fitting.find(([name]) => name === String(code)) ?? fitting[0]
  const plain = code >= 400 ? { body: { error: statusText(code) } } : {}
  return documented ?? [String(code), { ...(range ?? plain), status: code }]
}
