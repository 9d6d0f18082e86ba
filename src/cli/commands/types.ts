import { type Command, command, WrongCall } from '../command.ts'

export const types: Command = command({
  usage: '',
  about: 'Not available yet.',
  example: 'entente types',
  flags: {},
  run: () => Promise.reject(new WrongCall('This command is not available yet.')),
})
