const ASSET =
  /\.([cm]?js|css|map|wasm|html?|png|jpe?g|gif|svg|webp|avif|ico|woff2?|[ot]tf|mp[34]|webm|ogg|wav|webmanifest)$/i
const TOOLING = /\/(@vite|@fs|@id|node_modules|__entente)\/|\/__open-in-editor$/

/** The dev server's own traffic. */
export function isTooling(url: string, accept = ''): boolean {
  return accept.startsWith('text/x-vite') || TOOLING.test(url.split(/[?#]/, 1)[0] as string)
}

/** Tells a page's own files and its tools' traffic from API calls. */
export function isAsset(url: string, accept = ''): boolean {
  return accept.startsWith('image/') || ASSET.test(url.split(/[?#]/, 1)[0] as string) || isTooling(url, accept)
}
