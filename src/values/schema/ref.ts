/** What a `$ref` means. The loader, the importers and the engine all resolve one here. Nothing is fetched. */
import { type Fields, isFields, own } from '../json.ts'

/** A schema file stands in `$defs` under its name after this mark. Agreements share that one object. */
export const FILE_MARK = '@'

export const FILE_REF: string = `#/$defs/${FILE_MARK}`

const holdsFiles = new WeakMap<object, boolean>()

/** The `$defs` of a schema if it holds only files. Many schemas then have that same object, and share what is made from it. */
export function sharedFilesOf(schema: unknown): Fields | undefined {
  const $defs = own(schema, '$defs')
  if (!isFields($defs)) return undefined
  if (!holdsFiles.has($defs)) {
    const names = Object.keys($defs)
    holdsFiles.set($defs, names.length > 0 && names.every((name) => name.startsWith(FILE_MARK)))
  }
  return holdsFiles.get($defs) ? $defs : undefined
}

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
  const base = address ? find(root, (node) => `/${idOf(node)}`.endsWith(`/${address}`)) : root
  if (/^(\/|$)/.test(fragment)) return pointerSteps(percentDecoded(fragment)).reduce(own, base)
  return find(base, (node) => [node.$anchor, node.$dynamicAnchor].includes(fragment) || idOf(node) === `#${fragment}`)
}

/** A schema, and the one from which its pointers start: the nearest around it that has an `$id`, or else the root. */
export interface Target {
  schema: unknown
  base: unknown
}

export function targetOf(root: unknown, ref: string, around: unknown): Target | undefined {
  const { address, fragment } = parseRef(ref)
  for (const base of address ? [resolveRef(root, address)] : [around, root]) {
    const schema = resolveRef(base, `#${fragment}`)
    if (schema !== undefined) return { schema, base }
  }
  return undefined
}
