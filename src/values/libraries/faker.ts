/** Made-up people and places, from faker. */
// The package's main entry loads every locale.
import { faker as english } from '@faker-js/faker/locale/en'
import { own } from '../json.ts'
import type { Random } from '../random.ts'

let current: Random = Math.random
const Faker = english.constructor as new (options: object) => typeof english
const faker = new Faker({ locale: english.rawDefinitions, randomizer: { next: () => current(), seed() {} } })

// Its dates would otherwise follow the clock.
faker.setDefaultRefDate('2026-01-01T00:00:00Z')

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

/** `method` is a name such as `person.firstName`. */
export function call(method: string, options: unknown[], random: Random): unknown {
  const [module = '', name = ''] = method.split('.')
  const maker = own(own(faker, module), name)
  if (typeof maker !== 'function') throw new Error(`faker has no method "${method}".`)
  current = random
  return maker(...options)
}
