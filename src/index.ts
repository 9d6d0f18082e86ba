export { defineContracts, del, get, namespace, patch, post, put, resource } from './contract/builders.ts'
export type { Difference } from './contract/model.ts'
export type { AgreementId, ScenarioName, StoreName } from './contract/registry.ts'
export type { Store } from './contract/store-types.ts'
export type {
  Agreement,
  Contracts,
  Entry,
  MockRequest,
  Namespace,
  Overlay,
  Resource,
  ResponseFunction,
} from './contract/types.ts'
export { createMock } from './mock/create-mock.ts'
export type { Call, Miss, Mock, MockOptions, Override } from './mock/types.ts'
export {
  address,
  anyOf,
  boolean,
  date,
  divide,
  email,
  evalContext,
  float,
  integer,
  jsonpath,
  like,
  list,
  multiply,
  name,
  notAnyOf,
  optional,
  phone,
  regex,
  subtract,
  sum,
  text,
  uuid4,
  value,
} from './values/matchers/builders.ts'
export type { Matcher } from './values/matchers/types.ts'
