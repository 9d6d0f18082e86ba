/** Controls carry a `data-focus`, by which the focus finds them again after a change of view or a reload. */

export function focusedKey(root: ShadowRoot | null): string | undefined {
  const element = root?.activeElement as HTMLElement | null | undefined
  return element?.shadowRoot ? focusedKey(element.shadowRoot) : element?.dataset.focus
}

export function focusByKey(root: ShadowRoot | null, key: string): boolean {
  for (const element of root?.querySelectorAll<HTMLElement>('*') ?? []) {
    if (element.dataset.focus === key) element.focus()
    if ((element.dataset.focus === key && root?.activeElement === element) || focusByKey(element.shadowRoot, key))
      return true
  }
  return false
}
