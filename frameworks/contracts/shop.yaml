- id: greeting
  request: { path: /api/greeting }
  response: { body: { text: Hello } }
  scenarios:
    german: { body: { text: Hallo } }
- namespace: /api
  contracts:
    - resource: { name: todos, fields: { title: string }, records: [{ title: Tea }] }
