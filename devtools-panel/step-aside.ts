/** Finds how far the button must move from its corner so that it covers none of the app's controls, toasts or other tools' buttons. */

const CONTROL = `a[href], button, input, select, textarea, summary, [contenteditable], [role="button"], [role="link"],
  [role="tab"], [role="switch"], [role="checkbox"], [role^="menuitem"]`
/** A taller one, such as a backdrop, can still be reached beside the button. */
const TALLEST_PX = 160
/** A wider one is a bar of the page's layout. */
const WIDEST_PX = 600
const STEP_PX = 24
const PROBE_PX = 20

/** The app's element at a point, inside its open shadow roots too. */
function elementAt(x: number, y: number, root: Document | ShadowRoot = document): Element | undefined {
  const found = root
    .elementsFromPoint(x, y)
    .find((one) => one.localName !== 'entente-panel' && one.getRootNode() === root)
  return (found?.shadowRoot && elementAt(x, y, found.shadowRoot)) ?? found
}

const parentOf = (element: Element): Element | undefined =>
  element.parentElement ?? (element.getRootNode() as ShadowRoot).host

/**
 * Whether it is part of a small box that floats over the page, whatever its markup: a toast, or a tool's button. Their
 * containers are often as large as the page, and let clicks through.
 */
function isFloating(element: Element): boolean {
  let isSmall = true
  for (let at: Element | undefined = element; at; at = parentOf(at)) {
    const { position, pointerEvents } = getComputedStyle(at)
    const { width, height } = at.getBoundingClientRect()
    const isToast = at.matches('[role="status"], [role="alert"], [aria-live] > *')
    if (pointerEvents !== 'none') isSmall &&= height <= TALLEST_PX * 2 && (width <= WIDEST_PX || isToast)
    if (position === 'fixed' || !isSmall) return isSmall
  }
  return false
}

/** Whether scrolling the page cannot bring it out from under the button. */
function isStuck(control: Element, fromTop: boolean): boolean {
  const { scrollTop, scrollHeight, clientHeight } = document.scrollingElement ?? document.documentElement
  if (fromTop ? scrollTop < TALLEST_PX : scrollHeight - clientHeight - scrollTop < TALLEST_PX) return true
  for (let at: Element | undefined = control; at; at = parentOf(at))
    if (/fixed|sticky/.test(getComputedStyle(at).position)) return true
  return false
}

function coversSomething({ left, right, top, bottom }: DOMRect, shift: number, fromTop: boolean): boolean {
  const columns = Math.ceil((right - left) / PROBE_PX)
  for (let column = 0; column <= columns; column++) {
    for (const y of [top, (top + bottom) / 2, bottom]) {
      const element = elementAt(left + ((right - left) * column) / columns, y + shift)
      if (element && isFloating(element)) return true
      const control = element?.closest(CONTROL)
      if (control && control.getBoundingClientRect().height <= TALLEST_PX && isStuck(control, fromTop)) return true
    }
  }
  return false
}

/** In pixels down the page's edge, from `home`. With no free place in its half of the page, it stays at home. */
export function shiftFrom(home: DOMRect): number {
  const fromTop = home.top < innerHeight / 2
  for (let distance = 0; home.width && distance < innerHeight / 2; distance += STEP_PX) {
    const shift = fromTop ? distance : -distance
    if (!coversSomething(home, shift, fromTop)) return shift
  }
  return 0
}
