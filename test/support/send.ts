/** `send(mock, 'POST /orders', { json })`. Gives undefined when the request would go to the network. */
export async function send(mock, line, { json, headers, ...init } = {}) {
  const [, method = 'GET', url] = /^(?:([A-Z]+) )?(.*)$/s.exec(line)
  const response = await mock.handle(
    new Request(new URL(url, 'http://app.test'), {
      method,
      headers: { ...(json !== undefined && { 'content-type': 'application/json' }), ...headers },
      body: json === undefined ? undefined : JSON.stringify(json),
      ...init,
    }),
  )
  if (!response) return undefined
  const text = await response.text()
  const isJson = text && /json/.test(response.headers.get('content-type') ?? '')
  return {
    status: response.status,
    type: response.type,
    headers: response.headers,
    body: isJson ? JSON.parse(text) : text,
  }
}

export async function bodyOf(...given) {
  return (await send(...given))?.body
}
