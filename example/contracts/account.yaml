# Everything in this namespace needs the session cookie, unless it says auth: false.
- namespace: /api
  tags: [account]
  auth: { store: customers, cookie: session }
  contracts:
    - id: sign-in
      title: Sign in
      request: { method: POST, path: /session }
      auth: false
      action: { read: customers, where: { email: "{:body.email}", password: "{:body.password}" } }
      response:
        status: 201
        headers: { set-cookie: "session={:token}; Path=/; HttpOnly" }
        body: { email: "{:record.email}" }
      failures: { missing: wrong-password }
      scenarios:
        wrong-password: { status: 401, body: { error: That email and password do not match. } }

    - id: sign-out
      title: Sign out
      request: { method: DELETE, path: /session }
      auth: optional
      response:
        status: 204
        headers: { set-cookie: session=; Path=/; Max-Age=0 }
        deactivate: [signed-in]

    - id: me
      title: Who is signed in
      request: { path: /me }
      response:
        body: { name: "{:user.name}", email: "{:user.email}" }
      scenarios:
        # A scenario with a status of its own answers whoever asks.
        signed-in: { status: 200, body: { name: { $is: name }, email: { $is: email } } }
