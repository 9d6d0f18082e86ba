import { fromForm } from '../template/schema/from-form.ts'
import { sample } from '../template/schema/sample.ts'
import { problem, validate } from '../template/schema/validate.ts'
import { install } from './registry.ts'

install('schema', { validate, fromForm, problem, sample })
