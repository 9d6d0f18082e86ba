import { type CSSResult, css } from 'lit'

export const layout: CSSResult = css`
  :host {
    position: relative;
    display: flex;
    flex: 1;
    flex-direction: column;
    min-width: 0;
    min-height: 0;
    overflow-wrap: anywhere;
  }
  .toolbar {
    display: flex;
    flex: none;
    align-items: center;
    gap: 8px;
    padding: 10px 12px;
  }
  .line {
    display: flex;
    align-items: center;
    gap: 8px;
    min-width: 0;
  }
  .wrap {
    flex-wrap: wrap;
  }
  .grow {
    flex: 1;
    min-width: 0;
  }
  .cut {
    min-width: 0;
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
  .stack {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 8px;
  }

  /* A list stays laid out under its details, so that it keeps its scroll position. */
  .list {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-height: 0;
  }
  .list.covered {
    visibility: hidden;
  }
  .cover {
    position: absolute;
    inset: 0;
    display: flex;
    flex-direction: column;
  }
  entente-rows {
    display: block;
    flex: 1;
    overflow: hidden auto;
    contain: strict;
    overflow-anchor: none;
    overscroll-behavior: contain;
  }
  entente-rows > div {
    position: relative;
  }
  [role="listitem"] {
    position: absolute;
    inset-inline: 6px;
    display: flex;
    align-items: center;
  }
  .row {
    display: flex;
    flex: 1;
    align-items: center;
    gap: 10px;
    min-width: 0;
    height: 100%;
    padding: 0 10px;
    border-radius: 8px;
    cursor: pointer;
  }
  .row:hover {
    background: var(--sunken);
  }
  .row .cut {
    display: block;
  }
  .row .method {
    width: 42px;
  }
  .group {
    flex: 1;
    align-self: flex-end;
    padding: 0 10px 4px;
    color: var(--quiet);
    font-size: 11.5px;
    font-weight: 600;
  }
  .empty {
    margin: auto;
    padding: 24px 40px 64px;
    text-align: center;
  }
  .empty strong {
    display: block;
    margin-bottom: 4px;
    font-size: 14px;
    font-weight: 600;
  }

  .heading {
    display: flex;
    flex: none;
    align-items: center;
    gap: 8px;
    padding: 8px 14px 8px 8px;
    border-bottom: 1px solid var(--line);
  }
  .heading h3 {
    flex: 1;
    font: 600 12.5px var(--mono);
  }
  .details {
    flex: 1;
    padding: 0 16px 16px;
    overflow: hidden auto;
    overscroll-behavior: contain;
  }
  .details > * {
    margin-top: 16px;
  }
  /* A text area takes the height that the rest leaves. */
  .details:has(> entente-editor, > entente-record-form),
  .filling {
    display: flex;
    flex-direction: column;
  }
  .details > *,
  .filling > * {
    flex: none;
  }
  .filling {
    gap: 10px;
  }
  .details > entente-editor,
  .details > entente-record-form,
  :host > .filling,
  .filling > .fills {
    flex: 1 0 auto;
  }
  .fills {
    grid-template-rows: auto 1fr;
  }
  .fills textarea {
    height: 100%;
    resize: none;
  }
  h4 {
    font-size: 13px;
    font-weight: 650;
  }
  dl {
    display: grid;
    grid-template-columns: fit-content(38%) minmax(0, 1fr);
    gap: 5px 16px;
    align-items: baseline;
  }
  dt {
    color: var(--quiet);
  }
  dd.line {
    gap: 4px;
  }
  .callout {
    padding: 10px 12px;
    border-radius: 9px;
  }
  .callout p {
    color: var(--ink);
    white-space: pre-line;
  }
  .callout p.quiet {
    color: var(--quiet);
  }
`
