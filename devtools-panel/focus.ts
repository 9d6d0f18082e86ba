/** Controls carry a `data-focus`, by which the focus finds them again after a change of view or a reload. */

export function focusedIn(root: ShadowRoot | null): HTMLElement | undefined {
  const element = (root?.activeElement ?? undefined) as HTMLElement | undefined
  return element?.shadowRoot ? focusedIn(element.shadowRoot) : element
}

export const focusedKey = (root: ShadowRoot | null): string | undefined => focusedIn(root)?.dataset.focus

export function focusByKey(root: ShadowRoot | null, key: string): boolean {
  for (const element of root?.querySelectorAll<HTMLElement>('*') ?? []) {
    if (element.dataset.focus === key) element.focus()
    if ((element.dataset.focus === key && root?.activeElement === element) || focusByKey(element.shadowRoot, key))
      return true
  }
  return false
}
