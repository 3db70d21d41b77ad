import type { PasskeyInfo } from '../types.js';
import { createSummary } from './dom.js';
import { createProviderIcon, deviceKindOf } from './icons.js';
import { shownLabel, type PasskeyText } from './text.js';

/** Shows all that helps a user to tell this passkey from the others of the list. */
export function createPasskeySummary(
  passkey: PasskeyInfo,
  list: PasskeyInfo[],
  say: (key: keyof PasskeyText, values?: Record<string, string>) => string,
  formatTime: (time: string) => string,
): HTMLElement {
  const { enabled, last_used_at: lastUsedAt } = passkey;
  const label = shownLabel(passkey, list, say);
  const kind = deviceKindOf(passkey);
  const keeper = passkey.provider ?? ((kind === 'securityKey' || kind === 'phone') && say(kind));
  const origin = [
    // A passkey is named after its provider until the user renames it.
    keeper !== passkey.label && keeper,
    say('addedOn', { date: formatTime(passkey.created_at) }),
  ];
  const state = [
    !enabled && say('isDisabled'),
    say(passkey.backed_up ? 'synced' : 'deviceBound'),
    lastUsedAt ? say('lastUsed', { date: formatTime(lastUsedAt) }) : say('neverUsed'),
  ];
  const badges = [passkey.current && say('usedThisSession')];
  const summary = createSummary(createProviderIcon(passkey), label, badges, [origin, state]);
  summary.classList.toggle('disabled', !enabled);
  return summary;
}
