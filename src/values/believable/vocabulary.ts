/** The words from which believable values are made. They are few, because a page downloads them. */

const list = (text: string): string[] => text.split(', ')

export const FIRST_NAMES: string[] = list(
  'Maya, Daniel, Priya, Lucas, Hannah, Omar, Sofia, Kenji, Amara, Felix, Elena, Noah, Ingrid, Mateo, Leila, Tomas, ' +
    'Grace, Ravi, Clara, Jonas, Nadia, Ethan, Yuki, Samuel, Alice, Diego, Freya, Malik, Irene, Victor, Zoe',
)
export const LAST_NAMES: string[] = list(
  'Okafor, Lindqvist, Sharma, Moreau, Becker, Haddad, Rossi, Tanaka, Mensah, Novak, Petrov, Walsh, Larsen, Alvarez, ' +
    'Karimi, Silva, Bennett, Nair, Dubois, Weber, Chen, Brooks, Sato, Adeyemi, Foster, Romero, Jansen, Clarke, Kim',
)
export const COMPANIES: string[] = list(
  'Northfield Labs, Cedar & Stone, Bluepine Studio, Harbour Logistics, Copperleaf Foods, Brightwater Energy, ' +
    'Juniper Works, Redwing Media, Oakline Supply, Silverbirch Health, Meridian Freight, Larkspur Design',
)
export const STREETS: string[] = list(
  'Maple Avenue, Station Road, Orchard Lane, Harbour Street, Mill Road, Park Avenue, Church Street, Cedar Drive',
)

export const CITIES: { city: string; region: string; postcode: string; lat: number; lon: number; zone: string }[] = [
  { city: 'Portland', region: 'Oregon', postcode: '97205', lat: 45.5152, lon: -122.6784, zone: 'Los_Angeles' },
  { city: 'Austin', region: 'Texas', postcode: '78701', lat: 30.2672, lon: -97.7431, zone: 'Chicago' },
  { city: 'Boston', region: 'Massachusetts', postcode: '02108', lat: 42.3601, lon: -71.0589, zone: 'New_York' },
  { city: 'Denver', region: 'Colorado', postcode: '80202', lat: 39.7392, lon: -104.9903, zone: 'Denver' },
  { city: 'Madison', region: 'Wisconsin', postcode: '53703', lat: 43.0731, lon: -89.4012, zone: 'Chicago' },
  { city: 'Seattle', region: 'Washington', postcode: '98101', lat: 47.6062, lon: -122.3321, zone: 'Los_Angeles' },
  { city: 'Atlanta', region: 'Georgia', postcode: '30303', lat: 33.749, lon: -84.388, zone: 'New_York' },
]

export const HEADLINES: string[] = list(
  'Getting started with the basics, Notes from the spring workshop, A simpler way to plan the week, ' +
    'What we learned this year, Ten ideas for small teams, The road to the next release, How to ask better questions, ' +
    'A field guide to good habits, Lessons from a busy season, Making room for deep work, Behind the new design, ' +
    'Five mistakes worth making, A short history of maps, Why small steps add up, Planning the autumn launch, ' +
    'The case for writing things down, An afternoon at the harbour, Questions from our readers, Where to go from here',
)
export const SENTENCES: string[] = [
  'A short overview of what is included and how to get started.',
  'Updated after the latest review, with a few small corrections.',
  'Simple to set up, and made to last through daily use.',
  'This covers the main points, and more detail will follow next week.',
  'A good choice for anyone who is just starting out.',
  'Everything went as planned, and no follow-up is needed.',
  'We compared several options before settling on this one.',
  'Thanks for the quick reply, that clears things up.',
  'The first results look promising, though there is more to do.',
  'Worth a second look once the new schedule is in place.',
  'It brings together the most requested improvements of the year.',
]
export const LABELS: string[] = list(
  'Design, Travel, Science, Outdoors, Cooking, History, Music, Technology, Health, Finance, Sports, Education, Nature',
)
export const COLOURS: string[] = list('#2563eb, #16a34a, #d97706, #dc2626, #7c3aed, #0d9488, #db2777')
export const PROJECTS: string[] = list(
  'Spring Launch, Weekly Review, Harbour View, Northern Lights, Field Notes, Blue Horizon, Morning Routine, ' +
    'Summer Archive, Open Studio, Quiet Garden, City Guide, Silver Lining, First Draft, Long Weekend, Home Office',
)

/** Names for the things that APIs often hold, by the last word that says what the thing is. */
export const NAMES_BY_TOPIC: [RegExp, string[]][] = [
  [/\b(pet|animal) ?(type|kind)s?$|\bspecies$/, list('Dog, Rabbit, Parrot, Hamster, Lizard, Tortoise, Goldfish')],
  [/\b(categor(y|ie)|tag|label|topic|genre|type|kind|subject|specialt(y|ie))s?$/, LABELS],
  [/\b(compan(y|ie)|organi[sz]ation|org|brand|vendor|supplier|publisher|merchant|business|shop|tenant)s?$/, COMPANIES],
  [/\b(pet|dog|cat|animal)s?$/, list('Bella, Milo, Luna, Charlie, Pepper, Oscar, Daisy, Biscuit, Hazel, Rocky, Olive')],
  [/\b(team|group|department)s?$/, list('Design, Platform, Support, Marketing, Research, Sales, Operations')],
  [/\b(role|permission)s?$/, list('Admin, Editor, Member, Viewer, Owner')],
  [/\b(plan|tier)s?$/, list('Starter, Standard, Plus, Business, Enterprise')],
  [/\b(cit(y|ie)|location|station|place|office|warehouse)s?$/, CITIES.map(({ city }) => city)],
  [
    /\b(product|item|good|variant|sku)s?$/,
    list(
      'Canvas Backpack, Ceramic Mug, Trail Running Shoes, Linen Shirt, Desk Lamp, Steel Water Bottle, Wool Blanket, ' +
        'Leather Notebook, Wireless Headphones, Cast Iron Pan, Rain Jacket, Oak Cutting Board, Travel Pillow',
    ),
  ],
  [
    /\b(book|serie|movie|film|album|song|track|episode|chapter)s?$/,
    list(
      'The Glass Orchard, Winter at the Lighthouse, A Map of Small Islands, The Last Ferry, Salt and Cedar, ' +
        'Letters from the Valley, The Clockmaker Returns, Under a Copper Sky, Northbound, The Paper Garden, Low Tide',
    ),
  ],
  [
    /\b(task|todo|issue|ticket)s?$/,
    list(
      'Update the welcome email, Review the quarterly budget, Fix the search filter, Prepare the demo, ' +
        'Book the meeting room, Write the release notes, Renew the certificate, Tidy up the backlog, Call the supplier',
    ),
  ],
]
