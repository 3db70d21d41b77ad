/**
 * The style sheet of all elements. The default colours follow the page's `color-scheme`, and a page can
 * replace them by setting the `--passkey-*` properties. Safari before 17.5 lacks `light-dark()`, and gets
 * the system's colours, which suit either scheme.
 */
export const STYLES = `
:host { display: block; --accent: var(--passkey-accent, light-dark(#3b46c4, #a5adff));
  --on-accent: var(--passkey-on-accent, Canvas);
  --danger: var(--passkey-danger, light-dark(#b3261e, #ffb0a8));
  --muted: var(--passkey-muted, light-dark(#585d6b, #b0b5c3));
  --border: var(--passkey-border, light-dark(#d5d8e0, #3d4250));
  --radius: var(--passkey-radius, 8px);
  --tint: color-mix(in srgb, var(--accent) 10%, transparent) }
@supports not (color: light-dark(red, red)) {
  :host { --accent: var(--passkey-accent, LinkText); --danger: var(--passkey-danger, currentColor);
    --muted: var(--passkey-muted, currentColor); --border: var(--passkey-border, #8888); --tint: #8882 }
}
:host(passkey-signed-out:not([data-shown])) { display: none !important }
:host([hidden]), [hidden], .header:empty, .next:empty, .footer:empty, ul:empty { display: none }
::slotted([hidden]) { display: none !important }
* { box-sizing: border-box; min-width: 0; overflow-wrap: anywhere }
:host(:lang(ko)) { word-break: keep-all }
p, ul, h2 { margin: 0; padding: 0 }
ul { list-style: none }
.points { display: grid; gap: .3em; margin: 0; padding-inline-start: 1.4em; list-style: revert; font-size: .95em }
form, .content, .stack { display: grid; gap: 1em }
.header { display: grid; justify-items: center; gap: .75em; margin-bottom: .75em; text-align: center }
.header [part=icon] { width: 3.5em; height: 3.5em; border-radius: 50% }
.footer { display: grid; justify-items: center; gap: .6em; margin-top: 1.5em; padding-top: 1.25em;
  border-top: 1px solid var(--border); font-size: .9em; text-align: center }
.lead { color: var(--muted); font-size: .95em; text-align: center; text-wrap: pretty }
[part=account] { padding: .7em 1em; border-radius: var(--radius); background: var(--tint);
  font-weight: 600; text-align: center }
.warning { padding: .65em .9em; border-inline-start: 3px solid var(--danger); font-size: .925em }
summary { color: var(--muted); cursor: pointer }
details p { margin-top: .5em; color: var(--muted) }

label { display: grid; gap: .3em; font-size: .9em; font-weight: 500 }
label.check { display: flex; gap: .6em; align-items: center; font-weight: 400 }
.check input { flex: none; width: 1.25em; min-height: 1.25em; margin: 0; accent-color: var(--accent) }
input, [part~=button] { font: inherit; color: inherit; min-height: 2.75em; padding: 0 .9em;
  border-radius: var(--radius); background: none }
input { font-size: max(1em, 16px); font-weight: 400; width: 100%; border: 1px solid var(--muted) }
input.code, code { font-family: ui-monospace, monospace }
input, [role=alert] { unicode-bidi: plaintext }
input[inputmode=email], input.code, code { direction: ltr; unicode-bidi: isolate }
[part~=button] { display: inline-grid; place-items: center; border: 1px solid var(--border);
  font-weight: 600; text-align: center; text-decoration: none; cursor: pointer }
[part~=button]:hover { border-color: currentColor }
[part~=primary], [part~=primary]:hover { background: var(--accent); color: var(--on-accent);
  border-color: var(--accent) }
[part~=primary]:hover { filter: brightness(1.1) }
[part=link], button.quiet { color: var(--accent); font-weight: 500; text-decoration: none }
button.quiet { min-height: 1.75em; border: 0 }
.warning [part=link], [part=link]:hover, button.quiet:hover { text-decoration: underline }
:focus-visible { outline: 2px solid var(--accent); outline-offset: 2px }
[tabindex="-1"]:focus { outline: none }
[aria-busy=true] button, :disabled { opacity: .6; cursor: default }
.row { display: flex; flex-wrap: wrap; gap: .5em; font-size: .9em }
.even > * { flex: 1 }
.next > * { flex: auto }

[part=list] { display: grid; gap: .6em }
[part=item] { display: flex; flex-wrap: wrap; align-items: center; gap: .75em; padding: .9em;
  border: 1px solid var(--border); border-radius: calc(var(--radius) * 1.25) }
label[part=item] { flex-wrap: nowrap; font-size: 1em; cursor: pointer }
label[part=item]:has(:checked) { border-color: var(--accent) }
[part=item] > form { flex: 1; gap: .75em }
[part=item] .row button { min-height: 2.5em; padding: 0 .7em; font-weight: 500 }
.summary { flex: 1 1 20em; display: grid; grid-template-columns: auto 1fr; gap: 0 .8em }
.summary [part=icon] { grid-row: span 2 }
[part=list] { container-type: inline-size }
@container (max-width: 26em) {
  .summary [part=icon] { grid-row: auto }
  .facts { grid-column: span 2; margin-top: .5em }
  .details { display: grid }
  .dot { display: none }
}
.title { display: flex; flex-wrap: wrap; place-content: center start; align-items: center;
  gap: .1em .5em }
strong { font-weight: 600 }
[part=badge] { padding: .1em .6em; border-radius: 1em; background: var(--tint); font-size: .75em;
  font-weight: 600 }
[part=icon] { flex: none; display: grid; place-items: center; width: 2.5em; height: 2.5em;
  border-radius: var(--radius); background: var(--tint); color: var(--accent) }
svg { width: 58%; fill: none; stroke: currentColor; stroke-width: 1.7; stroke-linecap: round;
  stroke-linejoin: round }
.mark { box-shadow: inset 0 0 0 1px #8884 }
.mark svg { fill: currentColor; stroke: none }
.disabled [part=icon] { filter: grayscale(1); opacity: .55 }
.details span:not(.dot) { display: inline-block }
.details, .none { color: var(--muted); font-size: .85em }
[part=codes] { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(15em, 100%), 1fr));
  gap: .3em; padding: .9em .5em; border-radius: var(--radius); background: var(--tint);
  font-size: .95em; text-align: center }

.danger, [role=alert] { color: var(--danger) }
[role=alert]:not(:empty), [role=status]:not(:empty) { margin-top: 1em; padding: .65em .9em;
  border-radius: var(--radius); background: var(--tint); font-size: .925em }
[role=alert]:not(:empty) { scroll-margin: 5em; background: color-mix(in srgb, var(--danger) 9%, transparent) }
.stack > [role=status]:not(:empty) { margin-top: 0 }
.next { margin-top: .75em }
`;
