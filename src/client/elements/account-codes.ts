import type { PasskeyClient } from '../client.js';
import { isRemembered, privateName, remember } from '../device-memory.js';
import { hasCode, type PasskeyClientError } from '../errors.js';
import { isAnswerLost } from './failures.js';

const OFFER_MS = 600_000;
const UNSAVED_MS = 30 * 86_400_000;

/**
 * Counts and makes the recovery codes of one account, and knows whether there is a reason to make new ones. Each reason
 * is a note in the browser, because it must outlast a reload, or the session that a deletion has ended.
 */
export class AccountCodes {
  count = 0;
  /** Stands for the codes that were last counted or made. A server of version 0.2.0 sends none. */
  private setId?: string;

  private constructor(
    private readonly client: PasskeyClient,
    /** The account's email or other name. It is empty if the app has left out the route that tells it. */
    readonly account: string,
    private readonly noteName: string,
  ) {}

  static async of(client: PasskeyClient): Promise<AccountCodes> {
    const account = await client.accountName().catch((error: unknown) => {
      if ((error as PasskeyClientError).status === 404) return '';
      throw error;
    });
    const noteName = await privateName(client.server.urlOf('/'), account);
    const codes = new AccountCodes(client, account, noteName);
    await codes.recount();
    return codes;
  }

  /** The key of the text that tells the user why to replace their codes, if they should. */
  get reasonToReplace(): 'codesUnsaved' | 'offerNewCodes' | undefined {
    if (isRemembered(`unsaved ${this.noteName}`)) return 'codesUnsaved';
    return isRemembered(`exposed ${this.noteName}`) ? 'offerNewCodes' : undefined;
  }

  /** Whether a page in this browser has asked to replace the codes that were last made here. */
  get areReplaced(): boolean {
    return !!this.setId && isRemembered(`replaced ${this.setId}`);
  }

  /** Whoever had the passkey may know the codes. */
  noteDeletedPasskey(): void {
    remember(`exposed ${this.noteName}`, OFFER_MS);
  }

  /** Call this when the user has saved new codes, or has said that they want none. */
  readonly forgetReasons = (): void => {
    for (const reason of ['unsaved', 'exposed']) remember(`${reason} ${this.noteName}`, 0);
  };

  /** The earlier codes end when the server gets the request, even if its answer never reaches the user. */
  async create(): Promise<string[]> {
    const wasUnsaved = this.reasonToReplace === 'codesUnsaved';
    // Nobody has saved the present codes, so the user means to replace whichever they are.
    if (wasUnsaved) await this.recount();
    const replaced = `replaced ${this.setId ?? ''}`;
    remember(`unsaved ${this.noteName}`, UNSAVED_MS);
    remember(replaced, OFFER_MS);
    try {
      const answer = await this.client.callRoute<{ codes: string[]; set_id?: string }>(
        'POST /recovery-codes',
        { body: { replaces: this.setId } },
      );
      [this.count, this.setId] = [answer.codes.length, answer.set_id];
      return answer.codes;
    } catch (error) {
      if (isAnswerLost(error) || isDropped(error)) throw error;
      remember(replaced, 0);
      if (!wasUnsaved) remember(`unsaved ${this.noteName}`, 0);
      if (hasCode(error, 'recovery_codes_changed')) await this.recount();
      throw error;
    }
  }

  private async recount(): Promise<void> {
    const answer = await this.client.callRoute<{ remaining: number; set_id?: string }>(
      'GET /recovery-codes',
    );
    [this.count, this.setId] = [answer.remaining, answer.set_id];
  }
}

/** The client drops an answer that comes after a logout, with an error that has no status. */
function isDropped(error: unknown): boolean {
  return hasCode(error, 'unauthenticated') && !(error as PasskeyClientError).status;
}
