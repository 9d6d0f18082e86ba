/** Puts the token of a chosen user where the app in this page looks for it. */
import type { CookieJar } from '../../http/cookies.ts'
import type { Session } from '../../mock/session.ts'
import type { Credentials } from '../../mock/sign-in.ts'

export function shareCredentials(session: Session, jar: CookieJar): void {
  session.events.on('entente:credentials', ({ cookies, storage }: Credentials) => {
    for (const [name, token] of Object.entries(cookies))
      jar.take({ headers: [['set-cookie', `${name}=${token ?? '; Max-Age=0'}; Path=/`]] }, new URL(location.href))
    try {
      for (const [key, token] of Object.entries(storage)) {
        if (token) localStorage.setItem(key, token)
        else localStorage.removeItem(key)
      }
    } catch {
      // Storage is refused, so the app keeps no token there either.
    }
  })
}
