import { type CSSResult, css } from 'lit'

/** Sizes are in px throughout, because the app decides what a rem is. */
export const theme: CSSResult = css`
  .theme {
    color-scheme: light dark;
    --surface: light-dark(#fff, #1a1a20);
    --sunken: light-dark(#f6f6f9, #23232b);
    --line: light-dark(#e9e9ef, #2d2d37);
    --line-strong: light-dark(#d5d5df, #40404d);
    --control: light-dark(#8b8b9b, #747486);
    --ink: light-dark(#1b1b24, #ededf3);
    --quiet: light-dark(#616173, #a3a3b5);
    --accent: light-dark(#5145d9, #a9a3ff);
    --accent-soft: light-dark(#efeeff, #2c2950);
    --good: light-dark(#13703f, #6fd79f);
    --good-soft: light-dark(#e5f6ec, #173526);
    --warn: light-dark(#855000, #f2c06b);
    --warn-soft: light-dark(#fff4dc, #382c14);
    --bad: light-dark(#b92332, #ff9ca3);
    --bad-soft: light-dark(#fdeced, #421f25);
    --shadow: 0 20px 48px -12px light-dark(#14142b47, #000c), 0 2px 6px #14142b14;
    --shadow-small: 0 4px 14px -2px light-dark(#14142b33, #0009);
    --mono: ui-monospace, "SF Mono", Menlo, Consolas, "Liberation Mono", monospace;
    color: var(--ink);
    direction: ltr;
    font:
      13px / 1.45 Inter,
      system-ui,
      sans-serif;
    scrollbar-color: var(--line-strong) transparent;
    -webkit-font-smoothing: antialiased;
  }
`
