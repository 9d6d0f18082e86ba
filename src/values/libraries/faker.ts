/** Made-up people and places, from faker. */
// The package's main entry loads every locale.
import { faker as english } from '@faker-js/faker/locale/en'
import type { Random } from '../random.ts'

let current: Random = Math.random
const Faker = english.constructor as new (options: object) => typeof english
const faker = new Faker({ locale: english.rawDefinitions, randomizer: { next: () => current(), seed() {} } })

const MAKERS = {
  name: (): string => `${faker.person.firstName()} ${faker.person.lastName()}`,
  email: (): string => faker.internet.exampleEmail().toLowerCase(),
  phone: (): string => faker.phone.number({ style: 'international' }),
  address: (): string => `${faker.location.streetAddress()}, ${faker.location.city()}`,
}

export function fake(kind: keyof typeof MAKERS, random: Random): string {
  current = random
  return MAKERS[kind]()
}
