/** The entry `entente`: builders for contracts, and `createMock`. */
export type { Miss } from './catalogue/routing/explain.ts'
export {
  defineContracts,
  del,
  get,
  graphql,
  namespace,
  openapi,
  patch,
  post,
  put,
  resource,
  store,
} from './contract/builders.ts'
export type { AgreementId, ScenarioName, StoreName } from './contract/registry.ts'
export type {
  Agreement,
  Contracts,
  Entry,
  Message,
  Namespace,
  Overlay,
  Resource,
  ResponseFunction,
} from './contract/types.ts'
export { createMock } from './mock/mock.ts'
export type { Call, Mock, MockOptions, Override } from './mock/types.ts'
export type { Store } from './records/store.ts'
export type { Difference } from './values/difference.ts'
export type { Matcher } from './values/matchers/define.ts'
export * from './values/matchers/index.ts'
export type { MockRequest } from './values/template/scope.ts'
