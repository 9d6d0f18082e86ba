/** Credentials that show by their form, under any name. */

const FORMS = [
  // A JSON Web Token, and a private key in PEM.
  /\beyJ[\w-]{5,}\.[\w-]{2,}\.[\w-]*/,
  /-----BEGIN [A-Z ]*PRIVATE KEY-----[^-]*(?:-----END [A-Z ]*PRIVATE KEY-----)?/,
  // Keys that their issuers mark with a prefix: Stripe, OpenAI, GitHub, GitLab, npm, Slack, AWS, Google and SendGrid.
  /\b(?:[sr]k_(?:live|test)|whsec)_\w{4,}/,
  /\bsk-(?=[\w-]{0,80}\d)[\w-]{20,}/,
  /\b(?:gh[pousr]_|github_pat_|glpat-|npm_(?=[A-Za-z\d]{30}))[\w-]{16,}/,
  /\bxox[a-z]-[\w-]{10,}/,
  /(?<=hooks\.slack\.com\/services\/)[\w/]+/,
  /\bA[KS]IA[A-Z\d]{16}\b/,
  /\b(?:AIza|ya29\.)[\w-]{30,}/,
  /\bSG\.[\w-]{16,}\.[\w-]{16,}/,
  // Hashes of passwords.
  /(?:\$(?:2[aby]|argon2i?d?|scrypt|pbkdf2[\w-]*)|\bpbkdf2_sha\d+)\$[\w$./+=,-]{16,}/,
  // What follows a scheme in a header, and the user and password in a URL.
  /(?<=\bBearer )[\w.~+/-]{16,}=*/,
  /(?<=:\/\/)[^\s/@:"]*:[^\s/@"]+(?=@)/,
]

export const KNOWN_FORMS: RegExp = new RegExp(FORMS.map(({ source }) => source).join('|'), 'g')

const UUID_OR_DATE = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$|^\d{4}-\d\d-\d\d/i

/** Whether a text has a long run of mixed letters and digits, as a generated key has and a name or a slug has not. */
export function looksRandom(text: string): boolean {
  if (!/^[\w+/=.~|-]+$/.test(text) || UUID_OR_DATE.test(text)) return false
  return (text.match(/[A-Za-z\d]{16,}/g) ?? []).some((run) => /\d/.test(run) && /\D/.test(run))
}

/** A word, a phrase or a date. */
export const looksOrdinary = (text: string): boolean => /^\p{L}{0,15}$|\s|^\d{4}-\d\d-\d\d/u.test(text)
