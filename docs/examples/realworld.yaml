# All 19 endpoints of RealWorld (https://realworld-docs.netlify.app), a blogging API, with no function.
# Try it with: npx entente serve realworld.yaml
- store:
    name: users
    count: 6
    records: [{ username: writer, email: writer@conduit.test, password: correct-horse }]
    fields:
      username: { $is: text, type: word }
      email: email
      password: string
      bio: text
      image: { $is: like, of: "" }
    defaults: { bio: "" }
    hidden: [password]
    unique: [username, email]
    derived:
      following: { exists: follows, by: followedId, where: { followerId: "{:user.id}" } }

- store:
    name: follows
    count: 6
    fields:
      followerId: { $is: ref, to: users, onRemove: cascade }
      followedId: { $is: ref, to: users, onRemove: cascade }
    unique: [[followerId, followedId]]

- store:
    name: articles
    count: 25
    fields:
      slug: { $is: text, type: word }
      title: string
      description: text
      body: { $is: text, type: paragraphs }
      tagList: { $is: list, of: { $is: text, type: word }, min: 0, max: 2 }
      createdAt: { $is: now }
      updatedAt: { $is: now, on: update }
      authorId: { $is: ref, to: users, as: author, only: &profile [username, bio, image, following] }
    defaults: { tagList: [] }
    hidden: [id, authorId, favorites]
    unique: [slug]
    derived:
      favorites: { list: favorites }
      favoritesCount: { count: favorites }
      favorited: { exists: favorites, where: { userId: "{:user.id}" } }

- store:
    name: favorites
    count: 20
    fields:
      userId: { $is: ref, to: users, as: user, onRemove: cascade }
      articleId: { $is: ref, to: articles, onRemove: cascade }
    unique: [[userId, articleId]]

- store:
    name: comments
    count: 40
    fields:
      body: text
      createdAt: { $is: now }
      updatedAt: { $is: now, on: update }
      articleId: { $is: ref, to: articles, onRemove: cascade }
      # Under the name authorId, each first comment would be by its article's author.
      commenterId: { $is: ref, to: users, as: author, only: *profile }
    hidden: [articleId, commenterId]

- namespace: /api
  auth: { store: users, header: authorization, scheme: Token, storage: jwt }
  scenarios:
    invalid: &error { body: { errors: { body: ["{:error}"] } } }
    conflict: { <<: *error, status: 422 }
    missing: *error
    unauthorized: *error
    forbidden: *error
  contracts:
    - id: sign-up
      request:
        method: POST
        path: /users
        schema: { required: [user], properties: { user: { required: [username, email, password] } } }
      auth: false
      action:
        create: users
        from: { username: "{:body.user.username}", email: "{:body.user.email}", password: "{:body.user.password}" }
      response:
        status: 201
        body: &account
          user:
            email: "{:record.email}"
            username: "{:record.username}"
            bio: "{:record.bio}"
            image: "{:record.image}"
            token: "{:token}"

    - id: sign-in
      request: { method: POST, path: /users/login }
      auth: false
      action: { read: users, where: { email: "{:body.user.email}", password: "{:body.user.password}" } }
      response: { body: *account }
      failures: { missing: wrong-password }
      scenarios:
        wrong-password: { status: 401, body: { errors: { body: [Wrong email or password] } } }

    - id: me
      request: { path: /user }
      action: { read: users, where: &me { id: "{:user.id}" } }
      response: { body: *account }

    - id: update-me
      request: { method: PUT, path: /user }
      action: { update: users, where: *me, from: "{:body.user}" }
      response: { body: *account }

    - id: profile
      request: { path: /profiles/:username }
      auth: optional
      action: &readProfile { read: users, where: { username: "{:params.username}" }, only: *profile, as: profile }
      response: &showProfile { body: { profile: "{:profile}" } }

    - id: follow
      request: { method: POST, path: /profiles/:username/follow }
      action:
        - *readProfile
        - { create: follows, from: &follow { followerId: "{:user.id}", followedId: "{:profile.id}" }, optional: true }
      response: *showProfile

    - id: unfollow
      request: { method: DELETE, path: /profiles/:username/follow }
      action:
        - *readProfile
        - { remove: follows, where: *follow, optional: true }
      response: *showProfile

    - id: feed
      request: { path: /articles/feed }
      action:
        list: articles
        where: { author.following: true }
        <<: &page { sort: -createdAt, offset: "{:query.offset}", limit: ["{:query.limit}", 20], omit: [body] }
      response: &showArticles { body: { articles: "{:records}", articlesCount: "{:total}" } }

    - id: articles
      request: { path: /articles }
      auth: optional
      action:
        list: articles
        where:
          tagList: "{:query.tag}"
          author.username: "{:query.author}"
          favorites.user.username: "{:query.favorited}"
        <<: *page
      response: *showArticles

    - id: add-article
      request:
        method: POST
        path: /articles
        schema: { required: [article], properties: { article: { required: [title, description, body] } } }
      action:
        create: articles
        from: "{:body.article}"
        set: { slug: "{slug:body.article.title}", authorId: "{:user.id}" }
      response: { status: 201, body: { article: "{:record}" } }

    - id: article
      request: { path: /articles/:slug }
      auth: optional
      action: &readArticle { read: articles, where: &bySlug { slug: "{:params.slug}" }, as: article }
      response: &showArticle { body: { article: "{:article}" } }

    - id: update-article
      request: { method: PUT, path: /articles/:slug }
      action:
        update: articles
        as: article
        where: *bySlug
        allow: &byAuthor { authorId: "{:user.id}" }
        from: "{:body.article}"
        set: { slug: "{slug:body.article.title}", authorId: "{:user.id}" }
      response: *showArticle

    - id: remove-article
      request: { method: DELETE, path: /articles/:slug }
      action: { remove: articles, where: *bySlug, allow: *byAuthor }
      response: { status: 204 }

    - id: favorite
      request: { method: POST, path: /articles/:slug/favorite }
      action:
        - *readArticle
        - { create: favorites, from: &favorite { userId: "{:user.id}", articleId: "{:article.id}" }, optional: true }
      response: *showArticle

    - id: unfavorite
      request: { method: DELETE, path: /articles/:slug/favorite }
      action:
        - *readArticle
        - { remove: favorites, where: *favorite, optional: true }
      response: *showArticle

    - id: comments
      request: { path: /articles/:slug/comments }
      auth: optional
      action:
        - *readArticle
        - { list: comments, where: { articleId: "{:article.id}" } }
      response: { body: { comments: "{:records}" } }

    - id: add-comment
      request:
        method: POST
        path: /articles/:slug/comments
        schema: { required: [comment], properties: { comment: { required: [body] } } }
      action:
        - *readArticle
        - { create: comments, from: "{:body.comment}", set: { articleId: "{:article.id}", commenterId: "{:user.id}" } }
      response: { body: { comment: "{:record}" } }

    - id: remove-comment
      request: { method: DELETE, path: /articles/:slug/comments/:id }
      action:
        - *readArticle
        - remove: comments
          where: { id: "{:params.id}", articleId: "{:article.id}" }
          allow: { commenterId: "{:user.id}" }
      response: { status: 204 }

    - id: tags
      request: { path: /tags }
      auth: false
      action: { list: articles, distinct: tagList, sort: -createdAt }
      response: { body: { tags: "{:records}" } }
