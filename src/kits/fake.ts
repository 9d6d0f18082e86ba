// The package's main entry loads every locale.
import { faker as english } from '@faker-js/faker/locale/en'
import type { Random } from '../values/random.ts'
import { install } from './registry.ts'

let current: Random = Math.random
const Faker = english.constructor as new (options: object) => typeof english
const faker = new Faker({ locale: english.rawDefinitions, randomizer: { next: () => current(), seed() {} } })

const MAKERS = {
  name: (): string => `${faker.person.firstName()} ${faker.person.lastName()}`,
  email: (): string => faker.internet.exampleEmail().toLowerCase(),
  phone: (): string => faker.phone.number({ style: 'international' }),
  address: (): string => `${faker.location.streetAddress()}, ${faker.location.city()}`,
}

install('fake', (kind, random) => {
  current = random
  return MAKERS[kind]()
})
