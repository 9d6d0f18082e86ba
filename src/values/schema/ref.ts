/** What a `$ref` means. The loader, the importers and the engine all resolve one here. Nothing is fetched. */
import { type Fields, isFields, own } from '../json.ts'

/** A schema file stands in `$defs` under its name after this mark. Agreements share that one object. */
export const FILE_MARK = '@'

export const isReference = (node: unknown): node is Fields & { $ref: string } => typeof own(node, '$ref') === 'string'

const percentDecoded = (text: string): string =>
  text.replace(/(%[\da-f]{2})+/gi, (bytes) => new URLSearchParams(`a=${bytes}`).get('a') as string)

/** `file` is the address as the name of a local file. It is empty for a URL, and for a place in the same document. */
export function parseRef(ref: string): { address: string; file: string; fragment: string } {
  const [address = '', fragment = ''] = ref.split('#')
  const isRemote = /^([a-z][a-z\d+.-]+:|[/\\]{2})/i.test(address)
  return { address, file: isRemote ? '' : percentDecoded(address).replaceAll('\\', '/'), fragment }
}

export function pointerSteps(pointer: string): string[] {
  return pointer
    .split('/')
    .slice(1)
    .map((step) => step.replaceAll('~1', '/').replaceAll('~0', '~'))
}

function find(root: unknown, test: (node: Fields) => boolean): Fields | undefined {
  const pending = new Set([root])
  for (const node of pending) {
    if (isFields(node) && test(node)) return node
    for (const item of Object.values(node ?? {})) if (typeof item === 'object') pending.add(item)
  }
  return undefined
}

const idOf = (node: Fields): string => String(node.$id ?? node.id).replace(/#$/, '')

/** What a reference names within `root`: by a JSON Pointer or an anchor, after an `$id` if it has an address. */
export function resolveRef(root: unknown, ref: string): unknown {
  const { address, fragment } = parseRef(ref)
  const base = address ? find(root, (node) => idOf(node) === address) : root
  if (/^(\/|$)/.test(fragment)) return pointerSteps(percentDecoded(fragment)).reduce(own, base)
  return find(base, (node) => [node.$anchor, node.$dynamicAnchor].includes(fragment) || idOf(node) === `#${fragment}`)
}
