/** The requests that a framework's client sends to its own server. They are no API calls, so no agreement answers them. */

const PATHS = [
  // SvelteKit
  /\/__(data\.json|route\.js)$|\/_app\/(remote\/|version\.json$)/,
  // React Router
  /\/__manifest$|\.data$/,
  // Astro
  /\/_(actions|server-islands)\/|\/_image\/?$/,
  // TanStack Start
  /\/_serverFn\/|\/__tsd\//,
  // Nuxt
  /\/_payload\.json$|\/(_nuxt\/|__nuxt)/,
  // Next.js
  /\/(_next\/|__nextjs)/,
]
const HEADERS = ['x-sveltekit-action', 'next-action', 'rsc']

export function isFrameworkCall(url: string, headers: Record<string, unknown>): boolean {
  const path = url.split(/[?#]/, 1)[0] as string
  return PATHS.some((pattern) => pattern.test(path)) || HEADERS.some((name) => name in headers)
}
