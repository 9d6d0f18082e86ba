import { type CSSResult, css } from 'lit'

export const controls: CSSResult = css`
  * {
    box-sizing: border-box;
    scrollbar-width: thin;
  }
  h2,
  h3,
  h4,
  p,
  dl,
  dd,
  pre {
    margin: 0;
  }
  svg {
    flex: none;
  }
  button,
  input,
  select,
  textarea {
    margin: 0;
    color: inherit;
    font: inherit;
  }
  button {
    padding: 0;
    border: 0;
    background: none;
    text-align: left;
    cursor: pointer;
  }
  :focus-visible {
    outline: 2px solid var(--accent);
    outline-offset: -2px;
  }

  input:not([type="checkbox"]),
  select,
  textarea {
    min-width: 0;
    height: 30px;
    padding: 0 9px;
    border: 1px solid var(--line-strong);
    border-radius: 7px;
    background: var(--surface);
    color: var(--ink);
  }
  ::placeholder {
    color: var(--quiet);
    opacity: 1;
  }
  textarea {
    display: block;
    width: 100%;
    height: auto;
    padding: 8px 9px;
    font: 12px / 1.5 var(--mono);
    resize: vertical;
    tab-size: 2;
  }
  select {
    padding-right: 24px;
    appearance: none;
    cursor: pointer;
    text-overflow: ellipsis;
    background-image:
      linear-gradient(45deg, transparent 50%, currentColor 50%),
      linear-gradient(135deg, currentColor 50%, transparent 50%);
    background-position:
      right 13px center,
      right 9px center;
    background-size: 4px 4px;
    background-repeat: no-repeat;
  }
  select.on {
    border-color: var(--accent);
    background-color: var(--accent-soft);
    color: var(--accent);
    font-weight: 550;
  }
  .field {
    display: grid;
    flex: 1;
    gap: 4px;
    min-width: 0;
    color: var(--quiet);
    font-size: 12px;
  }
  .field > :is(input, select) {
    width: 100%;
    font-size: 13px;
  }
  .search {
    position: relative;
    display: flex;
    flex: 1;
    align-items: center;
    min-width: 0;
    color: var(--quiet);
  }
  .search svg {
    position: absolute;
    left: 8px;
  }
  .search input[type] {
    width: 100%;
    padding-left: 29px;
  }

  .button,
  .icon-button {
    display: inline-flex;
    flex: none;
    align-items: center;
    justify-content: center;
    gap: 6px;
    height: 30px;
    border-radius: 7px;
    white-space: nowrap;
  }
  .button {
    padding: 0 11px;
    border: 1px solid var(--line-strong);
    background: var(--surface);
    color: var(--ink);
    font-weight: 550;
  }
  .button.ghost {
    padding: 0 8px;
    border-color: transparent;
    color: var(--quiet);
  }
  .icon-button {
    width: 30px;
    color: var(--quiet);
  }
  .button:hover,
  .icon-button:hover {
    background: var(--sunken);
    color: var(--ink);
  }
  .button.primary {
    border-color: var(--accent);
    background: var(--accent);
    color: var(--surface);
  }
  .button.primary:hover {
    filter: brightness(1.08);
  }
  .button.primary:focus-visible,
  .link:focus-visible {
    outline-offset: 2px;
  }
  .button[aria-pressed="true"] {
    border-color: var(--accent);
    background: var(--accent-soft);
    color: var(--accent);
  }
  .link {
    border-radius: 3px;
    color: var(--accent);
    font-weight: 550;
  }
  .link:hover {
    text-decoration: underline;
  }

  .chip {
    display: inline-block;
    flex: none;
    max-width: 100%;
    padding: 0 6px;
    overflow: hidden;
    border-radius: 5px;
    background: var(--sunken);
    color: var(--quiet);
    font-size: 11px;
    font-weight: 600;
    font-variant-numeric: tabular-nums;
    line-height: 20px;
    text-overflow: ellipsis;
    vertical-align: middle;
    white-space: nowrap;
  }
  .accent {
    background: var(--accent-soft);
    color: var(--accent);
  }
  .good {
    background: var(--good-soft);
    color: var(--good);
  }
  .warn {
    background: var(--warn-soft);
    color: var(--warn);
  }
  .bad {
    background: var(--bad-soft);
    color: var(--bad);
  }
  .quiet {
    color: var(--quiet);
    font-size: 12px;
    font-weight: 400;
  }
  .overruled {
    color: var(--warn);
    font-size: 12px;
    font-weight: 400;
  }
  .mono {
    font-family: var(--mono);
    font-size: 12px;
  }
  .method {
    flex: none;
    color: var(--quiet);
    font: 600 11px var(--mono);
  }
`
