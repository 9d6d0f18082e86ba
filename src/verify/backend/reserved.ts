/** A backend may write to an address that it is sent, or call it. So the run makes up only addresses that nobody has. */
import { wordsOf } from '../../values/believable/field.ts'
import { isFields, isText, mapFields } from '../../values/json.ts'

const RESERVED_HOST = /(^|\.)(example\.(com|org|net)|example|test|invalid)$/i
const HOST_IN_TEXT = /(?<=[\w.+-]@|\b[a-z]+:\/\/)(?:[\w-]+(?:\.[\w-]+)+|localhost)(?![\w@-])/gi
const IP_ADDRESS = /^(\d{1,3}\.){3}(\d{1,3})$/

function reserved(text: string, name: string): string {
  const words = wordsOf(name)
  if (/\b(phone|mobile|tel|telephone|fax)( number)?$/.test(words) && /^\+?[\d\s().x-]{7,}$/.test(text))
    return `+120255501${text.replace(/\D/g, '').slice(-2)}`
  if (/\b(host|hostname|domain)$/.test(words) && /^[\w-]+(\.[\w-]+)+$/.test(text) && !RESERVED_HOST.test(text))
    return `${text.split('.')[0]}.example.com`
  if (/\bip\b/.test(words)) return text.replace(IP_ADDRESS, '192.0.2.$2')
  return text.replace(HOST_IN_TEXT, (host) => (RESERVED_HOST.test(host) ? host : 'example.com'))
}

/** A text that stands in `written` is somebody's own choice, and stays. */
export function withReservedAddresses(value: unknown, written = '', name = ''): unknown {
  if (Array.isArray(value)) return value.map((item) => withReservedAddresses(item, written, name))
  if (isFields(value) && !ArrayBuffer.isView(value))
    return mapFields(value, (item, key) => withReservedAddresses(item, written, key))
  return isText(value) && !written.includes(value) ? reserved(value, name) : value
}
