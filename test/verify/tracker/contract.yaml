- store:
    name: users
    fields: { email: email, name: name, password: string, role: { $is: anyOf, values: [admin, member] } }
    hidden: [password]
    unique: [email]
    records:
      - { email: ada@tracker.test, name: Ada, password: correct-horse, role: admin }

- store:
    name: projects
    fields: { name: string, kind: { $is: anyOf, values: [project] } }
    derived: { taskCount: { count: tasks } }

- store:
    name: tasks
    fields:
      title: string
      notes: { $is: optional, of: { $is: text } }
      state: { $is: anyOf, values: [open, active, done] }
      points: { $is: integer, gte: 1, lte: 13 }
      urgent: boolean
      tags: { $is: optional, of: { $is: list, of: { $is: text } } }
      due: { $is: optional, of: { $is: date } }
      projectId: { $is: ref, to: projects, as: project, only: [id, name], onRemove: restrict }
      ownerId: { $is: ref, to: users }
      createdAt: { $is: now }
    defaults: { state: open, urgent: false }

- store:
    name: comments
    fields: { text: text, taskId: { $is: ref, to: tasks, onRemove: cascade } }

- namespace: /api
  auth: { store: users }
  scenarios:
    invalid: { body: { error: { code: invalid, message: "{:error}" } } }
    missing: { body: { error: { code: not_found, message: "{:error}" } } }
    conflict: { body: { error: { code: conflict, message: "{:error}" } } }
    unauthorized: &unauthorized { status: 401, body: { error: { code: unauthorized, message: "{:error}" } } }
    forbidden: { body: { error: { code: forbidden, message: "{:error}" } } }
  contracts:
    - id: login
      request: { method: POST, path: /login }
      auth: false
      action: { read: users, where: { email: "{:body.email}", password: "{:body.password}" } }
      response: { body: &session { token: "{:token}", user: "{:record}" } }
      scenarios: { missing: *unauthorized }
    - id: register
      request: { method: POST, path: /register }
      auth: false
      action: { create: users, set: { role: member } }
      response: { status: 201, body: *session }
    - id: me
      request: { path: /me }
      response: { body: "{:user}" }
    - id: updateMe
      request: { method: PATCH, path: /me }
      action: { update: users, where: &me { id: "{:user.id}" }, from: { name: "{:body.name}" } }
    - id: removeMe
      request: { method: DELETE, path: /me }
      action: { remove: users, where: *me }
      response: { status: 204 }

    - id: listProjects
      request: { path: /projects }
      action: { list: projects }
    - id: createProject
      request: { method: POST, path: /projects }
      auth: &admin { allow: { role: admin } }
      action: { create: projects, set: { kind: project } }
      response: { status: 201 }
    - id: getProject
      request: { path: /projects/:id }
      action: { read: projects }
    - id: removeProject
      request: { method: DELETE, path: /projects/:id, values: { id: 1 } }
      auth: *admin
      action: { remove: projects }
      response: { status: 204 }

    - id: listTasks
      request: { path: /tasks }
      action:
        list: tasks
        where: { state: "{:query.state}", projectId: "{:query.projectId}" }
        search: { text: "{:query.q}", in: [title] }
        sort: "{:query.sort}"
        page: "{:query.page}"
        limit: ["{:query.limit}", 10]
      response: { body: { items: "{:records}", total: "{:total}", page: "{:page}" } }
    - id: createTask
      request: { method: POST, path: /tasks }
      action: { create: tasks, set: { ownerId: "{:user.id}" } }
      response: { status: 201 }
    - id: getTask
      request: { path: /tasks/:id }
      action: { read: tasks }
    - id: updateTask
      request: { method: PATCH, path: /tasks/:id, values: { id: 1 } }
      action:
        update: tasks
        allow: &owner [{ ownerId: "{:user.id}" }, { "{:user.role}": admin }]
        from:
          title: "{:body.title}"
          notes: "{:body.notes}"
          state: "{:body.state}"
          points: "{:body.points}"
          urgent: "{:body.urgent}"
          tags: "{:body.tags}"
          due: "{:body.due}"
    - id: finishTask
      request: { method: POST, path: /tasks/:id/finish, values: { id: 1 } }
      action: { update: tasks, allow: *owner, from: {}, set: { state: done } }
    - id: removeTask
      request: { method: DELETE, path: /tasks/:id, values: { id: 1 } }
      action: { remove: tasks, allow: *owner }
      response: { status: 204 }

    - id: listComments
      request: { path: /tasks/:taskId/comments }
      action:
        list: comments
        parent: &task { read: tasks, where: { id: "{:params.taskId}" } }
        where: { taskId: "{:parent.id}" }
    - id: createComment
      request: { method: POST, path: /tasks/:taskId/comments }
      action: { create: comments, parent: *task, set: { taskId: "{:parent.id}" } }
      response: { status: 201 }
    - id: removeComment
      request: { method: DELETE, path: /tasks/:taskId/comments/:id }
      action: { remove: comments, parent: *task }
      response: { status: 204 }

    - id: getSettings
      request: { path: /settings }
      response: { body: { theme: dark } }
    - id: saveSettings
      request: { method: PUT, path: /settings, body: { theme: light } }
      response: { body: { theme: light } }
    - id: purge
      imported: true
      request: { method: POST, path: /admin/purge }
      response: { status: 204 }
