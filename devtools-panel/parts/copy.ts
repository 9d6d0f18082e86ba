import type { Context } from '../context.ts'

/** An insecure origin has no clipboard, and a browser may refuse it. The text is then shown, selected. */
export async function copy({ say, go }: Context, text: string, done = 'Copied.'): Promise<void> {
  try {
    await navigator.clipboard.writeText(text)
    say(done)
  } catch {
    say('The clipboard is not available here. Copy this:', text)
    go({}, 'copyable')
  }
}
