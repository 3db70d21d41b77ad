import { readUserAgent } from '../../core/request/user-agent.js';
import { hasCode } from '../errors.js';
import type { SessionInfo } from '../types.js';
import { AccountElement } from './account.element.js';
import { createElement, createRow, createSummary } from './dom.js';
import type { PasskeyEventMap } from './events.js';
import { createIcon } from './icons.js';

const MAX_NAME_LENGTH = 60;

/**
 * The element `<passkey-sessions>`. It lists the signed-in user's sessions and trusted devices, and lets the
 * user end one of them, or all but the current one.
 *
 * @example
 * ```html
 * <passkey-sessions></passkey-sessions>
 * ```
 */
export class PasskeySessionsElement extends AccountElement {
  private readonly list = createElement('ul', { part: 'list', tabindex: '-1' });

  /** Deleting or disabling a passkey ends its sessions, so the list may be out of date after a change. */
  private readonly onPasskeyChange = ({ detail }: PasskeyEventMap['passkey-change']) => {
    if (detail.change !== 'saved' || !detail.passkey.enabled) void this.refresh();
  };

  /** Loads the list of sessions from the server again. */
  refresh(): Promise<void> {
    return this.act(() => this.load());
  }

  protected override start(): void {
    addEventListener('passkey-change', this.onPasskeyChange, { signal: this.stopSignal });
    super.start();
  }

  private async load(): Promise<void> {
    const sessions = await this.passkeys.listSessions().catch((error: unknown) => {
      this.draw(this.content);
      throw error;
    });
    sessions.sort((a, b) => Number(b.current) - Number(a.current));
    this.draw(this.list, () => sessions.map((session) => this.renderRow(session)));
    const endOthers = () =>
      this.button('endOtherSessions', () =>
        this.end(() => this.passkeys.endOtherSessions(), 'otherSessionsEnded'),
      );
    this.draw(this.content, () => [
      sessions.length === 0 && createElement('p', { class: 'none' }, this.say('noSessions')),
      this.list,
      sessions.some(({ has_older }) => has_older) &&
        createElement('p', { class: 'none' }, this.say('olderSessions')),
      sessions.some(({ current }) => !current) && createRow(endOthers()),
    ]);
  }

  private renderRow(session: SessionInfo): HTMLElement {
    const { id, ip, current, trusted_device: isTrustedDevice } = session;
    const { name, icon } = this.describeDevice(session.user_agent ?? '');
    const since = this.say(isTrustedDevice ? 'trustedSince' : 'signedInSince', {
      date: this.day(session.created_at),
    });
    const summary = createSummary(
      createIcon(icon),
      name,
      [current && this.say('thisDevice'), isTrustedDevice && this.say('trustedDevice')],
      [[since], [ip && this.say('ipAddress', { ip })]],
    );
    const action = isTrustedDevice ? 'endTrust' : 'endSession';
    const button = this.button(
      action,
      () =>
        this.end(
          () => this.passkeys.endSession(id),
          isTrustedDevice ? 'trustEnded' : 'sessionEnded',
        ),
      { 'aria-label': `${this.say(action)}: ${name}, ${since}` },
    );
    // The user ends the current session by signing out, which also clears its cookie.
    const actions = (!current || isTrustedDevice) && createRow(button);
    return createElement('li', { part: 'item' }, summary, actions);
  }

  private describeDevice(userAgent: string) {
    const { browser, system, isMobile } = readUserAgent(userAgent);
    const knownName =
      browser && system ? this.say('browserOnSystem', { browser, system }) : (browser ?? system);
    // An app or a script usually starts the header with its own name.
    const name = knownName ?? (userAgent.slice(0, MAX_NAME_LENGTH) || this.say('unknownDevice'));
    return { name, icon: isMobile ? ('phone' as const) : ('computer' as const) };
  }

  private end(
    request: () => Promise<void>,
    message: 'sessionEnded' | 'trustEnded' | 'otherSessionsEnded',
  ): Promise<void> {
    return this.act(async () => {
      await request().catch((error: unknown) => {
        // A session that has ended in the meantime is what the user wanted.
        if (!hasCode(error, 'session_not_found')) throw error;
      });
      await this.load();
      this.list.focus();
      this.announce(message);
    });
  }
}
