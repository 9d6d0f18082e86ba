import { type Command, command, WrongCall } from '../command.ts'

export const docs: Command = command({
  usage: '',
  about: 'Not available yet.',
  example: 'entente docs',
  flags: {},
  run: () => Promise.reject(new WrongCall('This command is not available yet.')),
})
