import type { MockRequest } from './types.ts'

/** For rendering a template when nobody has asked. */
export function emptyRequest(method = 'GET'): MockRequest {
  return { method, url: '', path: '', params: {}, query: {}, headers: {}, cookies: {}, body: undefined }
}
