/** A modal dialog makes everything outside it inert, the top layer too. So the panel moves into the topmost one. */

const isModal = (node: EventTarget): node is HTMLDialogElement =>
  node instanceof HTMLDialogElement && node.matches(':modal')

/** Keeps `element` in the page and usable. Gives a function to call when something has taken it out. */
export function keepOnTop(element: HTMLElement, onMoved: () => void): () => void {
  /** In the order in which they opened. */
  let dialogs = [...document.querySelectorAll('dialog')].filter(isModal)

  function settle(): void {
    dialogs = dialogs.filter(isModal)
    // Beside the body, and not in it: apps replace the body's children, or make them inert.
    const parent = dialogs.at(-1) ?? document.documentElement
    if (element.parentNode === parent) return
    parent.append(element)
    onMoved()
  }

  function notice(nodes: EventTarget[]): void {
    for (const dialog of nodes.filter(isModal)) {
      if (dialogs.includes(dialog)) continue
      dialogs.push(dialog)
      observer.observe(dialog, { attributeFilter: ['open'] })
    }
    settle()
  }

  const observer = new MutationObserver((records) => notice(records.map(({ target }) => target)))
  observer.observe(document, { subtree: true, attributeFilter: ['open'] })
  // The observer cannot see into shadow roots, but a dialog that opens there takes the focus.
  addEventListener(
    'focusin',
    (event) => {
      const path = event.composedPath().reverse()
      if (path.some(isModal)) queueMicrotask(() => notice(path))
    },
    true,
  )
  settle()
  return settle
}
