import type { PasskeyInfo } from '../types.js';
import { createElement } from './dom.js';
import { PROVIDER_MARKS } from './generated/provider-marks.js';

/** Our own icons, as the outlines of SVG paths on a grid of 24 by 24. */
const OUTLINES = {
  passkey:
    'M13 7.5a3.5 3.5 0 1 1-7 0 3.5 3.5 0 0 1 7 0M3 20v-1a5 5 0 0 1 5-5h4.5M21 12.5a2.5 2.5 0 1 1-5 0 2.5 2.5 0 0 1 5 0M18.5 15v6M18.5 18h2M18.5 21h2',
  securityKey:
    'M9 8V2.5h6V8M7 8h10v10.5a3 3 0 0 1-3 3h-4a3 3 0 0 1-3-3zM14 14.5a2 2 0 1 1-4 0 2 2 0 0 1 4 0',
  phone: 'M8.5 2.5h7a2 2 0 0 1 2 2v15a2 2 0 0 1-2 2h-7a2 2 0 0 1-2-2v-15a2 2 0 0 1 2-2M11 18h2',
  computer: 'M4.5 16V6.5A1.5 1.5 0 0 1 6 5h12a1.5 1.5 0 0 1 1.5 1.5V16zM2 19h20',
  mail: 'M5 5h14a2 2 0 0 1 2 2v10a2 2 0 0 1-2 2H5a2 2 0 0 1-2-2V7a2 2 0 0 1 2-2M3.5 7.5 12 13l8.5-5.5',
  shield: 'M12 3l7.5 3v5.5c0 4.5-3 8-7.5 9.5-4.5-1.5-7.5-5-7.5-9.5V6zM9 12l2 2 4-4',
  done: 'M21 12a9 9 0 1 1-18 0 9 9 0 0 1 18 0M8 12.5l2.5 2.5L16 9.5',
  notice: 'M21 12a9 9 0 1 1-18 0 9 9 0 0 1 18 0M12 7.5V13M12 16.4v.1',
};

export type IconName = keyof typeof OUTLINES;

/** Draws an icon on a tile. The text beside it says the same, so screen readers skip it. */
function createTile(name: string, shape: string): HTMLElement {
  const namespace = 'http://www.w3.org/2000/svg';
  const svg = document.createElementNS(namespace, 'svg');
  svg.setAttribute('viewBox', '0 0 24 24');
  svg.appendChild(document.createElementNS(namespace, 'path')).setAttribute('d', shape);
  return createElement('span', { part: 'icon', 'aria-hidden': 'true', 'data-icon': name }, svg);
}

export function createIcon(name: IconName): HTMLElement {
  return createTile(name, OUTLINES[name]);
}

/** Tells what kind of device keeps a passkey, from the ways in which a browser can reach it. */
export function deviceKindOf({ transports, backed_up }: PasskeyInfo) {
  // A synced passkey is on many devices, so no one kind describes it.
  if (backed_up || transports.length === 0) return 'passkey';
  if (transports.includes('hybrid')) return 'phone';
  return transports.includes('internal') ? 'computer' : 'securityKey';
}

/** Draws the mark of a passkey's provider, or our icon for its kind of device if we have no such mark. */
export function createProviderIcon(passkey: PasskeyInfo): HTMLElement {
  const mark = PROVIDER_MARKS.find(({ providers }) => passkey.provider?.match(providers));
  if (!mark) return createIcon(deviceKindOf(passkey));
  const tile = createTile(mark.name, mark.path);
  tile.className = 'mark';
  // A Content-Security-Policy can forbid the `style` attribute, but it allows these properties.
  tile.style.background = mark.background;
  tile.style.color = mark.color;
  return tile;
}
