/** Puts the token of the user whom `mock.signIn` has chosen where the app in a browser context looks for it. */
import type { BrowserContext } from '@playwright/test'
import type { Credentials } from '../mock/sign-in.ts'

let latest = 0

/** It runs in each new page, but only once for an origin, so that the app's own sign-out holds. */
const storageScript = (storage: Credentials['storage'], turn: number): string => `try {
  if (Number(localStorage.getItem('entente:chosen')) < ${turn}) {
    localStorage.setItem('entente:chosen', ${turn})
    for (const [key, token] of ${JSON.stringify(Object.entries(storage))}) token ? localStorage.setItem(key, token) : localStorage.removeItem(key)
  }
} catch {}`

export async function shareCredentials(
  context: BrowserContext,
  { cookies, storage }: Credentials,
  origins: string[],
): Promise<void> {
  for (const [name, value] of Object.entries(cookies))
    await (value ? context.addCookies(origins.map((url) => ({ name, value, url }))) : context.clearCookies({ name }))
  if (!Object.keys(storage).length) return
  latest = Math.max(latest + 1, Date.now())
  const script = storageScript(storage, latest)
  await context.addInitScript(script)
  // Not awaited: a page whose navigation is waiting for this cannot run a script.
  for (const page of context.pages()) page.evaluate(script).catch(() => {})
}
