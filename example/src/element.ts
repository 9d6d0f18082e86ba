export type Child = Node | string | false | undefined

/** `el('p.note', { id: 'a' }, 'text')` makes `<p class="note" id="a">text</p>`. */
export function el<Tag extends keyof HTMLElementTagNameMap>(
  selector: Tag | `${Tag}.${string}`,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const [tag, ...classes] = selector.split('.')
  const element = Object.assign(document.createElement(tag as Tag), properties)
  if (classes.length) element.className = classes.join(' ')
  element.append(...children.filter((child) => child !== false && child !== undefined))
  return element
}
