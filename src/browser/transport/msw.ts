/** All that a page takes of msw. It is a download of its own, which the in-page transport does without. */
export { createDefaultNetworkOptions } from 'msw/browser'
