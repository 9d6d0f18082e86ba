/** A mock's session token. It has the shape of a JWT and follows from the user's id alone, so it protects nothing. */

/** The first day of 2100, in seconds. */
const EXPIRY = 4102444800

function encode(text: string): string {
  const base64 = btoa(String.fromCharCode(...new TextEncoder().encode(text)))
  return base64.replace(/=+$/, '').replaceAll('+', '-').replaceAll('/', '_')
}

const SIGNATURE = encode('entente-mock')

export const holdsToken = (text: string): boolean => text.includes(`.${SIGNATURE}`)

/** The first of a mock's tokens in a text. */
export const tokenIn = (text: string): string | undefined =>
  holdsToken(text) ? new RegExp(`eyJ[\\w-]{1,99}\\.[\\w-]+\\.${SIGNATURE}`).exec(text)?.[0] : undefined

export function tokenOf(id: unknown): string {
  const parts = [
    { alg: 'HS256', typ: 'JWT' },
    { sub: String(id), exp: EXPIRY },
  ].map((part) => JSON.stringify(part))
  return [...parts.map(encode), SIGNATURE].join('.')
}

/** The id in a token. Undefined for one that no mock gave. */
export function subjectOf(token: string): string | undefined {
  try {
    const bytes = atob((token.split('.')[1] as string).replaceAll('-', '+').replaceAll('_', '/'))
    const { sub } = JSON.parse(new TextDecoder().decode(Uint8Array.from(bytes, (byte) => byte.charCodeAt(0))))
    return tokenOf(sub) === token ? sub : undefined
  } catch {
    return undefined
  }
}
