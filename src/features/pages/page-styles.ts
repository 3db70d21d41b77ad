/** Lays out what is inside a page. An app's own shell gets this too, so it names only our own classes. */
export const CONTENT_CSS = `
[slot=heading] { margin: 0 0 .75rem; font-size: 1.5rem; line-height: 1.25; text-align: center; outline: none }
passkey-login > [slot=heading] { margin-bottom: 1.25rem }
.passkey-account { display: flex; flex-wrap: wrap; align-items: start; gap: .75rem 1rem }
.passkey-account > div { flex: 1 1 14rem; min-width: 0; overflow-wrap: anywhere }
.passkey-account h1 { margin: 0; font-size: 1.5rem; line-height: 1.25 }
.passkey-account passkey-logout { font-size: .9rem }
.passkey-section { margin-top: 1.5rem; padding-top: 1.5rem;
  border-top: 1px solid var(--passkey-border, light-dark(#d5d8e0, #3d4250)) }
.passkey-section h2 { margin: 0 0 .25rem; font-size: 1.125rem }
.passkey-note { margin: 0 0 1rem; font-size: .9rem;
  color: var(--passkey-muted, light-dark(#585d6b, #b0b5c3)) }
.passkey-account .passkey-note { margin: .25rem 0 0 }
.passkey-back { color: var(--passkey-accent, light-dark(#3b46c4, #a5adff)); font-size: .9rem;
  font-weight: 500; text-decoration: none; overflow-wrap: anywhere }
.passkey-back:hover { text-decoration: underline }
.passkey-terms { display: flex; gap: .6rem; font-size: .9rem }
.passkey-terms input { flex: none; width: 1.25rem; height: 1.25rem; margin: 0;
  accent-color: var(--passkey-accent, light-dark(#3b46c4, #a5adff)) }
.passkey-terms a { color: var(--passkey-accent, light-dark(#3b46c4, #a5adff)) }
:not(:defined) > .passkey-terms { display: none }
.passkey-not-loaded { margin-top: 1rem; animation: passkey-wait 3s }
@keyframes passkey-wait { from, to { visibility: hidden } }
`;

/** The style of our own shell, which is a card in the middle of the window. */
export const SHELL_CSS = `
:root { color-scheme: light dark; font: 1rem/1.5 system-ui, sans-serif }
body { margin: 0; padding: clamp(.75rem, 6vw, 8vh) .75rem; background: light-dark(#f4f5f8, #14161c);
  color: light-dark(#1a1c23, #eceef4) }
main { max-width: 24rem; margin: auto; padding: clamp(1.1rem, 5vw, 2.25rem); border-radius: 16px;
  background: light-dark(#fff, #1e212a); box-shadow: 0 1px 3px #0002, 0 8px 32px #0000000d;
  overflow-wrap: anywhere }
main:lang(ko) { word-break: keep-all }
main > p { display: flex; justify-content: center; align-items: center; gap: .5rem; margin: 0 0 1.5rem;
  font-weight: 600 }
main > p img { height: 2rem; max-width: 10rem; object-fit: contain }
main.manage { max-width: 46rem }
main.manage > p { justify-content: start }
`;
