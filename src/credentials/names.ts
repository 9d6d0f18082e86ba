/** Which names of headers and fields hold a credential: for reports, imports and saved answers alike. */
const SECRET_NAME =
  /(token|secret|pass(word|wd|phrase|code)|authori[sz]ation|authentication|cookie|credential|signature|csrf|xsrf|jwt|bearer|(api|access|secret|private|auth|subscription|session)key|sess(ion)?id|session|codeverifier)s?$|^x?(auth|sid|pwd|pass|otp|pin|cvv|cvc)$/
const CURSOR_NAME = /(page|next|continuation|sync)token$/

export function isSecretName(name: string): boolean {
  const letters = name.toLowerCase().replace(/[^a-z]/g, '')
  const last = /\[(\w+)\]$/.exec(name)?.[1]
  return (SECRET_NAME.test(letters) && !CURSOR_NAME.test(letters)) || (!!last && isSecretName(last))
}
