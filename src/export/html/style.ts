export const STYLE = `
:root {
  color-scheme: light dark;
  --page: #fff; --side: #f7f7f5; --card: #f7f7f5; --line: #e2e2de; --text: #1d2126; --soft: #59616b;
  --link: #0b5cad; --green: #14692f; --blue: #0b5cad; --amber: #855000; --violet: #6b3bb5; --red: #b3261e;
  --mono: ui-monospace, SFMono-Regular, Menlo, Consolas, 'Liberation Mono', monospace;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #14171b; --side: #191d22; --card: #1b2026; --line: #2e353d; --text: #e4e7eb; --soft: #a0a9b4;
    --link: #82b9f5; --green: #79d296; --blue: #82b9f5; --amber: #e8b863; --violet: #c2a5f5; --red: #f79a92;
  }
}
* { box-sizing: border-box }
[hidden] { display: none !important }
body {
  margin: 0; display: grid; grid-template-columns: 18rem minmax(0, 1fr); background: var(--page); color: var(--text);
  font: 0.9375rem/1.55 Inter, system-ui, sans-serif; overflow-wrap: anywhere;
}
a { color: var(--link) }
:focus-visible { outline: 2px solid var(--link); outline-offset: -2px; border-radius: 4px }
code, pre, .type { font: 0.8125rem/1.55 var(--mono) }
small { font-size: 0.8125rem; font-weight: 400; color: var(--soft) }
p { margin: 0.6rem 0 }
pre { margin: 0; padding: 0.75rem 1rem; white-space: pre-wrap }
ul { padding-left: 1.25rem }
summary { cursor: pointer }
.unseen, .skip:not(:focus) { position: absolute; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%) }

body > header {
  position: sticky; top: 0; height: 100vh; display: flex; flex-direction: column;
  background: var(--side); border-right: 1px solid var(--line);
}
h1 { margin: 0; padding: 1.5rem 1.25rem 0.9rem; font-size: 1.15rem; line-height: 1.3; letter-spacing: -0.01em }
[role=search] { display: flex; gap: 0.5rem; align-items: center; padding: 0 1.25rem 0.5rem; white-space: nowrap }
[role=status]:empty { position: absolute }
input {
  flex: 1; min-width: 0; padding: 0.45rem 0.7rem; font: inherit; color: inherit; background: var(--page);
  border: 1px solid color-mix(in srgb, var(--soft) 70%, var(--page)); border-radius: 8px;
}
::placeholder { color: var(--soft) }
nav { overflow-y: auto; padding: 0 0.75rem 1.5rem }
nav summary { display: none; padding: 0.5rem; font-weight: 600 }
nav ul { margin: 0; padding: 0; list-style: none }
nav b { display: block; padding: 1rem 0.5rem 0.25rem; font-size: 0.8125rem }
nav a {
  display: flex; gap: 0.4rem; align-items: baseline; padding: 0.25rem 0.5rem; border-radius: 6px;
  font-size: 0.875rem; color: inherit; text-decoration: none;
}
nav a span { min-width: 0 }
nav a small { display: block; font: 0.71875rem/1.4 var(--mono); overflow-wrap: anywhere }
nav a:hover { background: var(--line) }

.method { --tint: var(--soft); color: var(--tint); font: 700 0.6875rem/1.5 var(--mono); letter-spacing: 0.03em }
.get { --tint: var(--green) } .post { --tint: var(--blue) } .put { --tint: var(--amber) }
.patch { --tint: var(--violet) } .delete { --tint: var(--red) }
nav .method { flex: none; min-width: 2.9rem }
.route .method {
  padding: 0.15rem 0.5rem; border-radius: 5px; font-size: 0.75rem;
  background: color-mix(in srgb, var(--tint) 13%, var(--page));
}

main { max-width: 84rem; padding: 0 clamp(1rem, 3.5vw, 3rem) 4rem }
h2 { margin: 2.5rem 0 0.5rem; font-size: 1.7rem; line-height: 1.25; letter-spacing: -0.02em }
:is(h2, nav b)::first-letter { text-transform: uppercase }
h3 { margin: 0; font-size: 1.2rem; line-height: 1.3; letter-spacing: -0.01em }
h3 a { color: inherit; text-decoration: none }
h3 a:hover { text-decoration: underline }
h4 { margin: 1.4rem 0 0.5rem; font-size: 0.75rem; letter-spacing: 0.06em; text-transform: uppercase; color: var(--soft) }
article {
  display: grid; grid-template-columns: repeat(2, minmax(0, 1fr)); column-gap: 2.5rem;
  margin-top: 1.25rem; padding: 1.75rem 0 1rem; border-top: 1px solid var(--line);
}
article { content-visibility: auto; contain-intrinsic-block-size: auto 40rem }
article > header { grid-column: 1 / -1 }
article > div > h4:first-child { margin-top: 0.9rem }
.route, .labels { display: flex; flex-wrap: wrap; gap: 0.3rem 0.5rem; align-items: baseline; margin: 0.5rem 0 0 }
.route code { font-size: 0.9375rem }
.route code span { color: var(--soft) }
.tag { padding: 0 0.55rem; border: 1px solid var(--line); border-radius: 1rem }
.nothing { margin-top: 2.5rem; color: var(--soft) }

.prose { max-width: 46rem }
.prose code { padding: 0.1em 0.3em; border-radius: 4px; background: color-mix(in srgb, var(--soft) 13%, var(--page)) }
.prose pre { border: 1px solid var(--line); border-radius: 8px; background: var(--card) }
.prose pre code { padding: 0; background: none }
.prose blockquote { margin: 0.6rem 0; padding-left: 1rem; border-left: 3px solid var(--line) }
table { width: 100%; border-collapse: collapse }
th, td { padding: 0.5rem 0.75rem 0.5rem 0; border-top: 1px solid var(--line); text-align: left; vertical-align: baseline }
.fields > tbody > tr > th { width: 48%; line-height: 1.3 }
.fields th code { margin-right: 0.2rem; font-weight: 700 }
.fields th small { display: inline-block; font-size: 0.75rem; font-weight: 400 }
.fields .prose { font-size: 0.875rem }
.fields p { margin: 0.15rem 0 0 }

.card { border: 1px solid var(--line); border-radius: 10px; background: var(--card); overflow: hidden }
.card p { margin: 0; padding: 0.6rem 1rem; font-size: 0.8125rem; color: var(--soft) }
.card pre { max-height: 26rem; overflow-y: auto }
.card :is(p, pre) + :is(p, pre) { padding-top: 0 }
.card.curl { position: relative; overflow: visible }
button {
  position: absolute; bottom: calc(100% + 0.3rem); right: 0; padding: 0.15rem 0.6rem; cursor: pointer; font: inherit;
  font-size: 0.75rem; color: var(--text); background: var(--page); border: 1px solid var(--line); border-radius: 6px;
}
.card details + details { border-top: 1px solid var(--line) }
.card summary { padding: 0.55rem 1rem; font-size: 0.875rem; font-weight: 600 }
.card summary::marker { color: var(--soft) }
.card [open] summary { border-bottom: 1px solid var(--line) }
.card summary::after { content: ''; display: block; clear: both }
.status { float: right; margin-left: 0.5rem; font: 600 0.75rem/1.85 var(--mono); color: var(--soft) }
.headers code { display: block }
.good, .s { color: var(--green) } .bad { color: var(--red) } .n { color: var(--blue) }

@media (max-width: 72rem) { article { display: block } article > div + div > h4:first-child { margin-top: 1.4rem } }
@media (max-width: 56rem) {
  body { display: block }
  body > header { position: static; height: auto; border: 0; border-bottom: 1px solid var(--line) }
  h1, [role=search] { padding-inline: 1rem }
  input { font-size: 1rem }
  nav { padding: 0 0.5rem 0.5rem }
  nav summary { display: list-item }
}
@media print { body { display: block } nav, [role=search], button { display: none } body > header { position: static; height: auto } }
`
