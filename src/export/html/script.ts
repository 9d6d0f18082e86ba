/** Search and the copy buttons. The page reads well without it. */
export const SCRIPT: string = String.raw`
const all = (selector, within = document) => [...within.querySelectorAll(selector)]
const search = document.getElementById('search')
const links = all('nav li li')
const entries = all('article').map((article, at) => {
  const parts = [article.parentNode.firstChild, ...all('[data-find], .prose', article)]
  return { article, link: links[at], text: parts.map((part) => part.textContent).join(' ').toLowerCase() }
})

function filter() {
  const words = search.value.toLowerCase().split(/\s+/).filter(Boolean)
  let found = 0
  for (const { article, link, text } of entries) {
    article.hidden = link.hidden = !words.every((word) => text.includes(word))
    if (!article.hidden) found++
  }
  for (const group of all('main > section, nav details > ul > li')) {
    group.hidden = !group.querySelector(':scope > article:not([hidden]), :scope > ul > li:not([hidden])')
  }
  document.querySelector('.nothing').hidden = found > 0
  document.querySelector('[role=status]').textContent = words.length ? found + ' of ' + entries.length : ''
}

search.parentNode.hidden = false
search.addEventListener('input', () => {
  filter()
  scrollTo(0, 0)
})

addEventListener('keydown', (event) => {
  if (event.key !== '/' || event.target === search || event.ctrlKey || event.metaKey) return
  event.preventDefault()
  search.select()
  search.focus()
})

// A link may lead to what the search has hidden.
addEventListener('click', (event) => {
  const href = event.target.closest('a[href^="#"]')?.getAttribute('href')
  if (!href || !document.getElementById(href.slice(1))?.hidden) return
  search.value = ''
  filter()
})

const narrow = matchMedia('(max-width: 56rem)')
narrow.onchange = () => (document.querySelector('nav details').open = !narrow.matches)
narrow.onchange()

for (const button of all('.curl button')) {
  button.hidden = false
  button.onclick = async () => {
    const line = button.nextElementSibling
    try {
      await navigator.clipboard.writeText(line.textContent)
      button.textContent = 'Copied'
    } catch {
      getSelection().selectAllChildren(line)
      button.textContent = 'Selected'
    }
    setTimeout(() => (button.textContent = 'Copy'), 2000)
  }
}
`
