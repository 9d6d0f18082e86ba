- id: sign-in
  title: Sign in
  tags: [account]
  request:
    method: POST
    path: /api/session
    body: { email: "{:email}", password: "{:password}" }
    values: { email: guest@steep.test, password: oolong }
  response:
    status: 201
    body: { email: "{:email}" }
    activate: [signed-in]
  scenarios:
    wrong-password: { status: 401, body: { error: That email and password do not match. } }

- id: sign-out
  title: Sign out
  tags: [account]
  request: { method: DELETE, path: /api/session }
  response:
    status: 204
    deactivate: [signed-in]

- id: me
  title: Who is signed in
  tags: [account]
  request: { path: /api/me }
  response:
    status: 401
    body: { error: Nobody is signed in. }
  scenarios:
    signed-in:
      status: 200
      body: { name: { $is: name }, email: { $is: email } }
