const ASSET =
  /\.([cm]?js|css|map|wasm|html?|png|jpe?g|gif|svg|webp|avif|ico|woff2?|[ot]tf|mp[34]|webm|ogg|wav|webmanifest)$/i
const TOOLING = /\/(@vite|@fs|@id|node_modules|__entente)\/|\/__open-in-editor$/

/** Tells a page's own files and its tools' traffic from API calls. */
export function isAsset(url: string, accept = ''): boolean {
  const path = url.split(/[?#]/, 1)[0] as string
  return /^(image\/|text\/x-vite)/.test(accept) || ASSET.test(path) || TOOLING.test(path)
}
