import { install } from '../kits.ts'
import { fromForm } from '../schema/from-form.ts'
import { sample } from '../schema/sample.ts'
import { problem, validate } from '../schema/validate.ts'

install('schema', { validate, fromForm, problem, sample })
