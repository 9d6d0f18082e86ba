import { fromForm } from '../values/schema/from-form.ts'
import { sample } from '../values/schema/sample.ts'
import { problem, validate } from '../values/schema/validate.ts'
import { install } from './registry.ts'

install('schema', { validate, fromForm, problem, sample })
