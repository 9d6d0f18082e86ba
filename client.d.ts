declare module 'virtual:entente' {
  /** The entries that the plugin loaded. Empty in a build without `build: true`. */
  export const contracts: import('entente').Entry[]
  /** The page's mock. A build without `build: true` has none. */
  export const mock: import('entente').Mock
}

interface WindowEventMap {
  /** The panel has switched something. Cancel it to refetch in place of the reload. */
  'entente:switch': CustomEvent
}

interface Window {
  entente: import('entente').Mock
}
