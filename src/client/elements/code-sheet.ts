import type { AccountCodes } from './account-codes.js';
import { createButton, createElement } from './dom.js';
import { draw } from './drawing.js';
import type { PasskeyText } from './text.js';

const EVENTS = ['pagehide', 'storage'];

/**
 * Shows new recovery codes, with buttons to copy and to download them. It calls `withdraw` when they must leave the
 * screen: another tab has replaced them, or the Back button could show them to the next person at this computer.
 */
export function createCodeSheet(
  codes: string[],
  owner: AccountCodes,
  say: (key: keyof PasskeyText, values?: Record<string, string>) => string,
  announce: (key: keyof PasskeyText) => void,
  withdraw: () => void,
): HTMLElement {
  const { account, forgetReasons } = owner;
  const items = codes.map((code) => createElement('li', {}, createElement('code', {}, code)));
  const list = createElement('ul', { part: 'codes', translate: 'no' }, ...items);
  const site = location.hostname;

  const copy = async () => {
    try {
      await navigator.clipboard.writeText(codes.join('\n'));
      forgetReasons();
      announce('codesCopied');
    } catch {
      getSelection()?.selectAllChildren(list);
      announce('copyFailed');
    }
  };

  const download = () => {
    // A code works only together with its email, and a person may have files for several accounts.
    const name = account ? [`${say('accountEmail')}: ${account.replace(/\p{Cc}/gu, ' ')}`] : [];
    const text = [say('codesFileHeading', { site }), ...name, '', ...codes, ''].join('\n');
    const href = URL.createObjectURL(new Blob([text], { type: 'text/plain;charset=utf-8' }));
    createElement('a', { href, download: say('codesFileName', { site }) }).click();
    forgetReasons();
    // Some browsers read the file only after they have asked the user where to save it.
    setTimeout(() => {
      URL.revokeObjectURL(href);
    }, 60_000);
  };

  const row = createElement('div', { class: 'row even' });
  draw(row, () => [createButton(say('copy'), copy), createButton(say('download'), download)]);
  const sheet = createElement('div', { class: 'stack' }, list, row);
  const onEvent = ({ type }: Event) => {
    const isShown = sheet.isConnected;
    if (isShown && type === 'storage' && !owner.areReplaced) return;
    for (const name of EVENTS) removeEventListener(name, onEvent);
    sheet.replaceChildren();
    if (isShown) withdraw();
  };
  for (const name of EVENTS) addEventListener(name, onEvent);
  return sheet;
}
