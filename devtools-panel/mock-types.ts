/** Names for the parts of the public `Mock` that the panel shows. */
import type { Call, Mock } from '../src/index.ts'

export type AgreementInfo = ReturnType<Mock['agreements']>[number]
export type ScenarioInfo = ReturnType<Mock['scenarios']>[number]
export type Source = NonNullable<AgreementInfo['source']>
export type Counts = ReturnType<Mock['counts']>
export type MockState = ReturnType<Mock['state']>
export type SignedIn = NonNullable<MockState['user']>
export type CallMessage = NonNullable<Call['messages']>[number]
export type CallResponse = NonNullable<Call['response']>
