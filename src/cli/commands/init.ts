import { type Command, command, WrongCall } from '../command.ts'

export const init: Command = command({
  usage: '',
  about: 'Not available yet.',
  example: 'entente init',
  flags: {},
  run: () => Promise.reject(new WrongCall('This command is not available yet.')),
})
