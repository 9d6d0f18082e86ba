/** Gives a Response, and its clones, the fields that only fetch can set, such as `url` and `redirected`. */
export function placed(response: Response, fields: Partial<Response>): Response {
  const clone = response.clone.bind(response)
  const all = { ...fields, clone: () => placed(clone(), fields) }
  for (const [name, value] of Object.entries(all)) Object.defineProperty(response, name, { value, configurable: true })
  return response
}
