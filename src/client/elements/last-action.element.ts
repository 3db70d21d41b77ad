import { hasCode } from '../errors.js';
import { AccountElement } from './account.element.js';
import { isAnswerLost } from './failures.js';

/** `<passkey-signed-out>` leaves an element with this attribute on the page. */
const MARK = 'data-ending-session';

/** The base class of the elements whose action ends the user's own session, and which must then still show its outcome. */
export abstract class LastActionElement extends AccountElement {
  protected override readonly endsSession = true;
  private wasAnswerLost = false;

  protected abstract showOutcome(isCertain: boolean): void;

  protected async runLastAction(action: () => Promise<void>): Promise<void> {
    this.toggleAttribute(MARK, true);
    await action().catch((error: unknown) => {
      this.removeAttribute(MARK);
      this.wasAnswerLost ||= isAnswerLost(error);
      throw error;
    });
    this.wasAnswerLost = false;
    this.showOutcome(true);
  }

  protected forgetAttempts(): void {
    this.removeAttribute(MARK);
    this.wasAnswerLost = false;
  }

  /** If the attempt after a lost answer finds the session ended, the first has probably worked. */
  protected override fail(error: unknown, retry?: () => unknown): void {
    if (!this.wasAnswerLost || !hasCode(error, 'unauthenticated')) {
      super.fail(error, retry);
      return;
    }
    this.toggleAttribute(MARK, true);
    void this.passkeys.server.session.end(true);
    this.wasAnswerLost = false;
    this.showOutcome(false);
  }
}
