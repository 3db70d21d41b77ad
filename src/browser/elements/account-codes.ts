import type { PasskeyClient } from '../client.js';
import { isRemembered, privateName, remember } from '../device-memory.js';
import { hasCode, type PasskeyClientError } from '../errors.js';

const OFFER_MS = 600_000;
const UNSAVED_MS = 30 * 86_400_000;

/**
 * Makes recovery codes for one account, and knows whether there is a reason to make new ones. Each reason is a note
 * in the browser, because it must outlast a reload, or the session that a deletion has ended.
 */
export class AccountCodes {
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
    return new AccountCodes(client, account, await privateName(client.server.urlOf('/'), account));
  }

  /** The key of the text that tells the user why to replace their codes, if they should. */
  get reasonToReplace(): 'codesUnsaved' | 'offerNewCodes' | undefined {
    if (isRemembered(`unsaved ${this.noteName}`)) return 'codesUnsaved';
    return isRemembered(`exposed ${this.noteName}`) ? 'offerNewCodes' : undefined;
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
    remember(`unsaved ${this.noteName}`, UNSAVED_MS);
    try {
      return await this.client.createRecoveryCodes();
    } catch (error) {
      if (!wasUnsaved && !isAnswerLost(error)) remember(`unsaved ${this.noteName}`, 0);
      throw error;
    }
  }
}

/** The client drops an answer that comes after a logout, with an error that has no status. */
function isAnswerLost(error: unknown): boolean {
  const isDropped = hasCode(error, 'unauthenticated') && !(error as PasskeyClientError).status;
  return isDropped || hasCode(error, 'network', 'server_error');
}
