import { signIn } from '../api.ts'
import { el } from '../element.ts'

export function signInForm(onSignedIn?: () => void): HTMLElement {
  const email = el('input', { type: 'email', required: true, autocomplete: 'email' })
  const password = el('input', { type: 'password', required: true, autocomplete: 'current-password' })
  const button = el('button.button', {}, 'Sign in')
  const problem = el('p.problem', { role: 'alert' })

  async function submit(event: SubmitEvent): Promise<void> {
    event.preventDefault()
    if (button.ariaDisabled) return
    button.ariaDisabled = 'true'
    problem.textContent = ''
    try {
      await signIn(email.value, password.value)
      onSignedIn?.()
    } catch (error) {
      problem.textContent = (error as Error).message
    }
    button.ariaDisabled = null
  }

  return el(
    'form.sign-in',
    { onsubmit: submit },
    el('h1', {}, 'Welcome back'),
    el('p.quiet', {}, 'This shop is a demo: sign in as guest@steep.test, with the password oolong.'),
    el('label', {}, 'Email', email),
    el('label', {}, 'Password', password),
    button,
    problem,
  )
}
