import { KitMissing } from '../../kits/registry.ts'
import { isFields, mapFields, serialisable } from '../json.ts'
import { limits } from '../limits.ts'
import { seeded } from '../random.ts'
import { render } from '../template/render.ts'
import { type Scope, UNKNOWN } from '../template/scope.ts'
import { ruleOf } from './rules.ts'
import { BUILT, type MatcherData } from './types.ts'

export function makeValue(matcher: MatcherData, scope: Scope, at: string): unknown {
  const inner = (template: unknown, key: string | number = ''): unknown => {
    scope.generated = (scope.generated ?? 0) + 1
    if (scope.generated > limits.generated) throw new Error(`it generates more than ${limits.generated} values`)
    return render(template, scope, `${at}/${key}`)
  }
  try {
    return ruleOf(matcher).make(matcher, { scope, random: seeded(scope.seed() + at), inner })
  } catch (error) {
    if (scope.dry && error instanceof KitMissing) return UNKNOWN
    throw error
  }
}

/** For what a function returned: it may hold a caller's text, so only matchers that code built are run. */
export function renderBuilt(written: unknown, scope: Scope, at = ''): unknown {
  const value = serialisable(written)
  if (Array.isArray(value)) return value.map((item, index) => renderBuilt(item, scope, `${at}.${index}`))
  if (!isFields(value) || ArrayBuffer.isView(value)) return value
  if (BUILT in value) return render(value, scope, at)
  return mapFields(value, (item, key) => renderBuilt(item, scope, `${at}.${key}`))
}
