import * as parts from './full-parts.ts'
import { install } from './registry.ts'

install('full', parts)
