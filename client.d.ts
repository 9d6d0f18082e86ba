declare module 'virtual:entente' {
  /** The entries that the plugin loaded. Empty in a production build. */
  export const contracts: import('entente').Entry[]
  /** The page's mock. A production build has none, so use it behind `import.meta.env.DEV`. */
  export const mock: import('entente').Mock
}

interface WindowEventMap {
  /** The panel has switched something. Cancel it to refetch in place of the reload. */
  'entente:switch': CustomEvent
}

interface Window {
  entente: import('entente').Mock
}
