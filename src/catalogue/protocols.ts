import type { AgreementModel } from '../contract/model.ts'
import { GRAPHQL } from './graphql/protocol.ts'
import type { Protocol } from './protocol.ts'

/** Undefined for an agreement of plain HTTP. */
export const protocolOf = ({ request }: AgreementModel): Protocol | undefined => request.graphql && GRAPHQL
