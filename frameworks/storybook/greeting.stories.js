const greeting = async () => (await (await fetch('/api/greeting')).json()).text

export default {
  title: 'Greeting',
  loaders: [async () => ({ text: await greeting() })],
  render(_, { loaded }) {
    const line = document.createElement('p')
    greeting().then((text) => line.append(`loaded ${loaded.text}, fetched ${text}`))
    return line
  },
}

export const Plain = {}

export const German = { parameters: { entente: { scenarios: ['german'] } } }

export const Played = {
  parameters: { entente: { overrides: { greeting: { body: { text: 'Hej' } } } } },
  play({ mock }) {
    document.body.dataset.asked = mock.calls('greeting').length > 0
  },
}
