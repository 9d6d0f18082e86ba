/** The keys of an action's steps. */
import { isFields, isText } from '../../values/json.ts'
import { FLAG, type Key, NAMES, oneOrMany, ref, type Section, TEMPLATE, TEMPLATES } from './section.ts'
import { conditions, fieldName, SELECTION, storeName } from './stores.ts'

const firstGiven = (about: string): Key => ({
  about: `${about} Of a list, the first that is given counts.`,
  ...TEMPLATE,
})

export const action: Section = {
  about: 'What an agreement does to a store. It has one of list, read, create, update and remove.',
  keys: {
    list: storeName('Lists the records of this store.'),
    read: storeName('Reads one record of this store.'),
    create: storeName('Adds a record to this store.'),
    update: storeName('Changes one record of this store.'),
    remove: storeName('Removes one record of this store.'),
    where: conditions('The fields that a record must have. For one record, by default { id: "{:params.id}" }.'),
    allow: conditions('The fields that the record must have, or else the request is forbidden.'),
    as: {
      about: 'The name under which later steps and the response find its result.',
      schema: { type: 'string', pattern: '^[A-Za-z_]\\w*$' },
      rule: [(value) => isText(value) && /^[a-z_]\w*$/i.test(value), 'a name such as article'],
    },
    if: { about: 'The step runs only when this value is given and not false.', ...TEMPLATE },
    optional: { about: 'Where the step would fail as missing or conflict, it does nothing.', ...FLAG },
    all: { about: 'An update or a removal takes every record that "where" finds.', ...FLAG },
    ...SELECTION,
    embed: { about: 'Parents and children to embed, by names that the request may choose.', ...TEMPLATE },
    distinct: fieldName('A list gives the different values of this field, in place of records.'),
    filter: {
      about: 'An object, such as {:query}, whose keys filter the list as those of a resource do.',
      ...TEMPLATE,
    },
    parent: {
      about: 'A record that must exist first. It is bound to {:parent}.',
      schema: oneOrMany(ref('parent')),
      rule: [(value) => [value].flat().every(isFields), '{ read, where }'],
      holds: 'parent',
    },
    search: {
      about: 'Keeps the records that hold a text.',
      schema: ref('search'),
      rule: [(value) => isFields(value) && value.text != null, '{ text, in }'],
      holds: 'search',
    },
    sort: firstGiven('Fields, separated by commas. A "-" before one reverses its order.'),
    order: firstGiven('The direction of "sort": asc or desc.'),
    page: firstGiven('The number of the page.'),
    firstPage: {
      about: 'The number of the first page.',
      schema: { enum: [0, 1], default: 1 },
      rule: [(value) => value === 0 || value === 1, '0 or 1'],
    },
    offset: firstGiven('How many records to skip.'),
    end: firstGiven('The place before which the page ends, counted from 0.'),
    after: firstGiven('A cursor, as {:next} gives it.'),
    limit: firstGiven('The most records to give.'),
    from: { about: 'The fields that the request sends. By default its body.', ...TEMPLATE },
    set: { about: 'Fields that the backend sets, whatever the request sends.', ...TEMPLATES },
    replace: { about: 'An update drops the fields that were not sent.', ...FLAG },
    add: { about: 'For fields that hold a list, the items that an update adds to it.', ...TEMPLATES },
    drop: { about: 'For fields that hold a list, the items that an update takes from it.', ...TEMPLATES },
    merge: { about: 'An update merges the objects that were sent into those of the record.', ...FLAG },
    generate: {
      about: 'Generates a record that was never seen, so that any id works. For a list, how many.',
      schema: { type: ['boolean', 'integer', 'string'], minimum: 0, maximum: 100 },
      rule: [
        (value) => /^(true|false|\d\d?|100|\{:.+\})$/.test(String(value)),
        'true, a number up to 100 or a placeholder',
      ],
    },
  },
}

export const parent: Section = {
  keys: {
    read: { ...storeName('Its store.'), required: true },
    where: { ...conditions('The fields that it must have.'), required: true },
    generate: { about: 'Makes it if it was never seen. By default as the action does.', ...FLAG },
  },
}

export const search: Section = {
  keys: {
    text: { about: 'What to look for, in any letter case.', ...TEMPLATE, required: true },
    in: { about: 'The fields to look in. By default every text that is not hidden.', ...NAMES },
  },
}
