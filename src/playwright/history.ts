/** What a set-up has done to its mock, as steps that give another mock the same state. */
import type { Session } from '../mock/session.ts'
import type { SignInState } from '../mock/sign-in.ts'
import type { Mock, MockState } from '../mock/types.ts'
import type { StoreChange } from '../records/transactions.ts'
import { canonical, copy } from '../values/json.ts'
import type { HandledRequest } from './handler-state.ts'

/** Only what differs, so that a test's own options stay in force. */
interface ChoicesStep {
  on: string[]
  off: string[]
  pins: Record<string, string | null>
  signIn?: SignInState
}

export interface Step {
  write?: StoreChange
  choices?: ChoicesStep
  handled?: HandledRequest
  /** A call of `mock.add` or `mock.override`. It holds functions, so it does not leave its worker. */
  redo?(mock: Mock): unknown
}

const signInOf = ({ user, signedOut }: MockState): SignInState => ({ user, signedOut })

function difference(before: MockState, after: MockState): ChoicesStep {
  const changedPins = Object.keys({ ...before.pins, ...after.pins }).filter((id) => before.pins[id] !== after.pins[id])
  return {
    on: after.scenarios.filter((name) => !before.scenarios.includes(name)),
    off: before.scenarios.filter((name) => !after.scenarios.includes(name)),
    pins: Object.fromEntries(changedPins.map((id) => [id, after.pins[id] ?? null])),
    ...(canonical(signInOf(before)) !== canonical(signInOf(after)) && { signIn: signInOf(after) }),
  }
}

/** A choice that these contracts lack is left out, since the set-up may have had others. */
export function apply(steps: Step[], session: Session, mock: Mock): void {
  for (const { write, choices, redo } of steps) {
    if (write) session.stores.replay(copy(write))
    redo?.(mock)
    if (!choices) continue
    session.choices.switch(choices.on, choices.off)
    const pins = Object.entries({ ...session.state.pins, ...choices.pins }).filter(
      (pin): pin is [string, string] => !!pin[1],
    )
    session.restore({ pins: Object.fromEntries(pins), ...(choices.signIn ?? session.signIn) })
    if (choices.signIn?.user) session.chooseUser(session.signIn)
  }
}

/** Gives the mock whose `add` and `override` are noted too. */
export function record(session: Session, mock: Mock, note: (step: Step) => () => void): Mock {
  let { state } = session
  session.events.on('entente:store', (write: StoreChange) => note({ write }))
  session.events.on('entente:change', (what) => {
    if (what === 'choices') note({ choices: difference(state, session.state) })
    if (what !== 'stores') state = session.state
  })
  const noted = (redo: (mock: Mock) => () => void): (() => void) => {
    const [undo, forget] = [redo(mock), note({ redo })]
    return () => {
      undo()
      forget()
    }
  }
  return {
    ...mock,
    add: (...given) => noted((one) => one.add(...given)),
    override: (...given) => noted((one) => one.override(...given)),
  }
}
