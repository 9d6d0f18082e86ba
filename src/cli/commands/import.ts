import { type Command, command, WrongCall } from '../command.ts'

export const importFiles: Command = command({
  usage: '',
  about: 'Not available yet.',
  example: 'entente import',
  flags: {},
  run: () => Promise.reject(new WrongCall('This command is not available yet.')),
})
