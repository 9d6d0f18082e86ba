- store:
    name: customers
    fields: { name: name, email: email, password: string }
    hidden: [password]
    unique: [email]
    records:
      - { name: Guest, email: guest@steep.test, password: oolong }
    count: 3
