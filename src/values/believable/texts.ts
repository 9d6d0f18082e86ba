/** Believable texts: by a field's format, or else by its name. */

import { isText, own } from '../json.ts'
import { between, pick } from '../random.ts'
import { uuid } from '../words.ts'
import { type Field, firstRule, inTurn, randomOf, wordsOf } from './field.ts'
import { IMAGE, isPicture, picturesFor } from './pictures.ts'
import { cityOf, isoTimeOf, isPerson, namesFor, personOf, slugOf, titleOf, topicOf } from './subjects.ts'
import { COLOURS, COMPANIES, LABELS, SENTENCES, STREETS } from './vocabulary.ts'

type Maker = (field: Field) => string

const HEX = '0123456789abcdef'
const CAPITALS = 'ABCDEFGHJKLMNPQRSTUVWXYZ23456789'

function code(field: Field, alphabet: string, length: number): string {
  const random = randomOf(field)
  return Array.from({ length }, () => pick(random, alphabet)).join('')
}

const oneOf =
  (...texts: string[]): Maker =>
  (field) =>
    inTurn(texts, field)
const number = (field: Field, least: number, most: number): number => between(randomOf(field), least, most)
const id: Maker = (field) => uuid(randomOf(field))
const fullName: Maker = (field) => Object.values(personOf(field)).join(' ')
const handle: Maker = (field) => fullName(field).toLowerCase().replace(' ', '')
const email: Maker = (field) => `${fullName(field).toLowerCase().replace(' ', '.')}@example.com`
const phone: Maker = (field) => `+1202555${String(number(field, 100, 199)).padStart(4, '0')}`
const street: Maker = (field) => `${number(field, 2, 480)} ${inTurn(STREETS, field)}`
const sentence: Maker = (field) => inTurn(SENTENCES, field, field.owner + field.name)
const paragraph: Maker = (field) => [0, 3, 7].map((step) => sentence({ ...field, turn: field.turn + step })).join(' ')
const date: Maker = (field) => isoTimeOf(field).slice(0, 10)
const host: Maker = (field) => `${inTurn(['app', 'shop', 'docs', 'blog', 'status'], field)}.example.com`
const ipv4: Maker = (field) => `192.0.2.${number(field, 2, 250)}`
const amount: Maker = (field) => `${number(field, 4, 180)}.${inTurn(['00', '50', '99'], field)}`

/** What the words before "name" or "title" say, as in `companyName`, or else the field's owner. */
function subjectOf({ name, owner }: Field): string {
  const before = wordsOf(name).replace(/ ?(display |full |short )?\w+$/, '')
  return isPerson(before) || namesFor(before) ? before : owner
}

const name: Maker = (field) => (isPerson(subjectOf(field)) ? fullName(field) : titleOf(field, 'name', subjectOf(field)))

const slug: Maker = (field) => {
  const written = [own(field.record, 'title'), own(field.record, 'name')].find(isText)
  return slugOf(written ?? '') || slugOf(titleOf(field, 'title'))
}

const path: Maker = (field) => `/${encodeURIComponent(slugOf(topicOf(field.owner)) || 'pages')}/${field.turn + 1}`

const url: Maker = (field) => {
  if (!isPicture(field)) return `https://example.com${path(field)}`
  return field.isSent ? `https://example.com/images/${code(field, HEX, 8)}.jpg` : (picturesFor(field)[0] as string)
}

const BY_FORMAT: Record<string, Maker> = {
  'date-time': isoTimeOf,
  'iso-date-time': isoTimeOf,
  date,
  time: (field) => isoTimeOf(field).slice(11),
  'iso-time': (field) => isoTimeOf(field).slice(11),
  duration: (field) => `PT${number(field, 1, 11) * 5}M`,
  email,
  'idn-email': email,
  hostname: host,
  'idn-hostname': host,
  ipv4,
  ipv6: (field) => `2001:db8::${code(field, HEX, 4)}`,
  uri: url,
  url,
  iri: url,
  'uri-reference': url,
  'iri-reference': url,
  'uri-template': url,
  uuid: id,
  uuid4: id,
  guid: id,
  'json-pointer': () => '/name',
  'json-pointer-uri-fragment': () => '#/name',
  'relative-json-pointer': () => '0/name',
  regex: () => '^[a-z]+$',
  byte: (field) => btoa(sentence(field)),
  phone,
  decimal: amount,
  int32: (field) => String(field.turn + 1),
  int64: (field) => String(field.turn + 1),
}

/** The first pattern that fits the words of the name wins. */
const BY_NAME: [RegExp, Maker][] = [
  [/\b(e ?mail|mail)s?( address(es)?)?$/, email],
  [/\b(id|uuid|guid|uid)s?$/, id],
  [/\b(url|uri|href|link|website|homepage|endpoint|src)s?$|^(self|next|prev|previous)$/, url],
  [/\b(file ?name|file|attachment)s?$/, (field) => `${slug(field)}.${IMAGE.test(wordsOf(field.name)) ? 'jpg' : 'pdf'}`],
  [new RegExp(`${IMAGE.source}$`), url],
  [/\b(birthday|dob|day)$|\b(birth|due|release) ?date$|^date of/, date],
  [/ (at|on|since|until)$|\b(date|time|timestamp|datetime|created|updated|modified|expires|deadline)$/, isoTimeOf],
  [/\b(first|given) ?name$/, (field) => personOf(field).first],
  [/\b(last|family|sur) ?name$/, (field) => personOf(field).last],
  [/\b(user ?name|login|handle|nick ?name|screen name)s?$/, handle],
  [/\b(author|owner|assignee|creator|sender|recipient|customer|artist|user|\w+ed by)s?$/, fullName],
  [/\b(phone|telephone|mobile|tel|fax)( number)?s?$/, phone],
  [/\bip( ?v ?4)?( addr(ess)?(es)?)?s?$|\b(remote|client) addr(ess)?$|^ipaddress$/, ipv4],
  [/\bip ?v ?6( address)?$/, (field) => BY_FORMAT.ipv6?.(field) as string],
  [/\bmac( address)?$/, (field) => `02${code(field, HEX, 10).replace(/../g, ':$&')}`],
  [/\buser ?agent$/, () => 'Mozilla/5.0 (X11; Linux x86_64; rv:128.0) Gecko/20100101 Firefox/128.0'],
  [/\biban$/, (field) => `DE89${code(field, '0123456789', 18)}`],
  [/\b(gender|sex)$/, oneOf('female', 'male')],
  [/\bunits?$/, oneOf('kg', 'piece', 'litre')],
  [/\bpriority$/, oneOf('medium', 'high', 'low')],
  [/\b(host ?name|host|domain)s?$/, host],
  [/\bline ?2$/, (field) => `Suite ${number(field, 2, 40)}0`],
  [/\b(street|address|line ?1)$/, street],
  [/\b(city|town|locality|location|origin|destination)$/, (field) => cityOf(field).city],
  [/\b(zip|postal|post) ?code$|\bzip$/, (field) => cityOf(field).postcode],
  [/\b(region|province|county)$/, (field) => cityOf(field).region],
  [/\bcountry name$/, () => 'United States'],
  [/\bcountry( code)?$/, () => 'US'],
  [/\btime ?zone$|^tz$/, (field) => `America/${cityOf(field).zone}`],
  [/\bcurrency( code)?$/, () => 'USD'],
  [/\blocales?$/, oneOf('en-US', 'en-GB', 'fr-FR')],
  [/\b(language|lang)s?( code)?$/, oneOf('en', 'fr', 'de', 'es')],
  [/\b(company|organi[sz]ation|org|brand|publisher|vendor|employer|bank)s?$/, (field) => inTurn(COMPANIES, field)],
  [/\bslug$/, slug],
  [/\bjob title$|\boccupation$/, oneOf('Product Designer', 'Engineer', 'Account Manager', 'Data Analyst')],
  [/\b(title|subject|headline|heading|caption)s?$/, (field) => titleOf(field, 'title', subjectOf(field))],
  [/\bnames?$/, name],
  [/\b(body|content|markdown|html)$/, paragraph],
  [/\b(description|desc|summary|bio|about|note|comment|message|msg|text|detail|reason|excerpt|answer)s?$/, sentence],
  [/\b(question|prompt)$/, oneOf('What is the capital of Norway?', 'How do tides form?', 'Who keeps the keys?')],
  [/\btoken type$/, () => 'bearer'],
  [/\b(mime|media|content) ?type$/, oneOf('image/jpeg', 'application/pdf', 'image/png')],
  [/\b(tag|keyword)s?( list)?$/, (field) => inTurn(LABELS, field).toLowerCase()],
  [/\b(categor(y|ies)|genres?|topics?|labels?)$/, (field) => inTurn(LABELS, field)],
  [/\bpassword$/, (field) => `Lantern-${code(field, CAPITALS, 6)}-7`],
  [/\b(hash|sha\d*|checksum|digest|etag|fingerprint)$/, (field) => code(field, HEX, 40)],
  [/\b(token|secret|key|jwt|nonce|signature|cursor)$/, (field) => code(field, HEX, 32)],
  [/\bcolou?r$/, (field) => inTurn(COLOURS, field)],
  [/\bversion$/, (field) => `1.${number(field, 0, 12)}.${field.turn % 10}`],
  [/\b(price|amount|cost|total|balance|fee)$/, amount],
  [/\bisbn$/, (field) => `978${code(field, '0123456789', 10)}`],
  [/\blast ?4$/, (field) => code(field, '0123456789', 4)],
  [/\b(code|sku|reference|ref|number|serial)$/, (field) => code(field, CAPITALS, 8)],
  [/\b(path|folder|directory|root)$/, path],
  [
    /\b(status|state)$/,
    (field) => (own(field.record, 'city') ? cityOf(field).region : inTurn(['active', 'pending'], field)),
  ],
  [/\broles?$/, oneOf('member', 'admin', 'editor')],
  [/\b(type|kind|mode|level|tier)s?$/, oneOf('standard', 'basic', 'premium')],
]

export function textByFormat(field: Field): string | undefined {
  return (own(BY_FORMAT, field.format ?? '') as Maker | undefined)?.(field)
}

export function textByName(field: Field): string | undefined {
  const words = wordsOf(field.name)
  // The `brand` of a `CatalogBrand` is its name.
  if (topicOf(field.owner).endsWith(` ${words}`) && namesFor(words)) return titleOf(field, 'name')
  return firstRule(BY_NAME, words)?.(field)
}

/** For a field that no rule knows. */
export const anyText: Maker = (field) => titleOf(field, 'name', `${field.owner} ${field.name} text`)
