import { expect } from '@playwright/test'

export const panelOf = (page) => page.locator('entente-panel')
export const launcherOf = (page) => page.getByRole('button', { name: /^Entente/ })

export async function openPanel(page, tab = undefined) {
  await launcherOf(page).click()
  if (tab) await showTab(page, tab)
  return panelOf(page)
}

export const showTab = (page, name) => panelOf(page).getByRole('tab', { name }).click()

/** Waits for the reload that `action` causes, and for the panel after it. */
export async function reloading(page, action) {
  await Promise.all([page.waitForEvent('load'), action()])
  await expect(launcherOf(page)).toBeVisible()
}

/** Cancels the reload after a switch, as an app may. `window.switches` gets the detail of each event. */
export function cancelReloads(page) {
  return page.addInitScript(() => {
    window.switches = []
    addEventListener('entente:switch', (event) => {
      event.preventDefault()
      switches.push(event.detail)
    })
  })
}
