/**
 * The style sheet of both elements. The default colours follow the page's `color-scheme`, and a page can
 * replace them by setting the `--passkey-*` properties.
 */
export const STYLES = `
:host { display: block; --accent: var(--passkey-accent, light-dark(#3b46c4, #a5adff));
  --on-accent: var(--passkey-on-accent, Canvas);
  --danger: var(--passkey-danger, light-dark(#b3261e, #ffb0a8));
  --muted: var(--passkey-muted, light-dark(#585d6b, #b0b5c3));
  --border: var(--passkey-border, light-dark(#d5d8e0, #3d4250));
  --radius: var(--passkey-radius, 8px) }
:host([hidden]) { display: none }
* { box-sizing: border-box; min-width: 0; overflow-wrap: anywhere }
p, ul { margin: 0; padding: 0 }
form, li { display: grid; gap: .75em }
li { padding: .9em 0; border-top: 1px solid var(--border) }
li:last-child { border-bottom: 1px solid var(--border); margin-bottom: 1em }
label { display: grid; gap: .3em; font-size: .9em; font-weight: 500 }
label.check { display: flex; gap: .6em; align-items: center; font-weight: 400 }
.check input { width: 1.25em; min-height: 1.25em; margin: 0; accent-color: var(--accent) }
input, button { font: inherit; color: inherit; min-height: 2.75em; padding: 0 .9em;
  border-radius: var(--radius); background: none }
input { font-size: max(1em, 16px); font-weight: 400; width: 100%; border: 1px solid var(--muted) }
button { font-weight: 600; cursor: pointer; border: 1px solid var(--border) }
button:hover { border-color: currentColor }
:focus-visible { outline: 2px solid var(--accent); outline-offset: 2px }
[part~=primary] { background: var(--accent); color: var(--on-accent); border-color: var(--accent) }
[aria-busy=true] button, :disabled { opacity: .6; cursor: default }
.row { display: flex; flex-wrap: wrap; gap: .5em; font-size: .9em }
.details, .none { color: var(--muted); font-size: .9em }
.none { margin-bottom: 1em }
.danger, [role=alert] { color: var(--danger) }
[role=alert]:not(:empty), [role=status]:not(:empty) { margin-top: .75em }
`;
