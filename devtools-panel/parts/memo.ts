/** Keeps a result for as long as its inputs stay the same. */
export function memo<Result>(): (inputs: unknown[], make: () => Result) => Result {
  let kept: { inputs: unknown[]; result: Result } | undefined
  return (inputs, make) => {
    if (!kept || inputs.some((input, at) => input !== kept?.inputs[at])) kept = { inputs, result: make() }
    return kept.result
  }
}
