import { hasCode, isInvalidField, PasskeyClientError } from '../errors.js';
import type { PasskeyInfo, RegisterResult, SessionChange } from '../types.js';
import { AccountCodes } from './account-codes.js';
import { refusalOfAppFields } from './app-fields.js';
import { createCodeSheet } from './code-sheet.js';
import { PRIMARY, QUIET } from './dom.js';
import { isAnswerLost, type LinkedPage } from './failures.js';
import type { IconName } from './icons.js';
import { keepLockDownFragment } from './lock-down-link.js';
import { keepForReload, keptBeforeReload } from './reload-state.js';
import { ScreensElement } from './screens.element.js';
import type { PasskeyText } from './text.js';

/** The wording of the step that offers recovery codes. */
export interface CodesOffer {
  icon: IconName;
  title: keyof PasskeyText;
  explanation: keyof PasskeyText;
  button: keyof PasskeyText;
}

const FIRST_CODES: CodesOffer = {
  icon: 'done',
  title: 'passkeyCreated',
  explanation: 'offerCodes',
  button: 'createCodes',
};

const UNSAVED_CODES: CodesOffer = {
  icon: 'shield',
  title: 'saveCodes',
  explanation: 'codesUnsaved',
  button: 'replaceCodes',
};

/** What the steps after a new passkey need in order to go on after a reload. It has no secret. */
interface Progress extends Pick<RegisterResult, 'passkey' | 'user' | 'expires_at'> {
  target: string | null;
}

/**
 * The base class of the elements that lead a user to a new passkey in several steps: sign-up, recovery and
 * enrollment. It has the steps that follow the new passkey.
 */
export abstract class StepsElement extends ScreensElement {
  /** The id of the new passkey, while the element shows the steps that come after it. */
  private createdId?: number;
  /** The user's codes, as `countCodes` has found them. */
  private countedCodes?: AccountCodes;

  /** A subclass calls this first, and then shows its first step unless `hasStep` is true. */
  protected start(): void {
    this.stopSignal.addEventListener('abort', () => {
      // A framework may keep a removed element, and show it again to the next person, who must see no codes.
      if (!this.isConnected && this.createdId !== undefined) this.forgetSteps();
    });
  }

  protected override sessionChanged({ signedIn, fromElsewhere }: SessionChange): void {
    if (this.createdId === undefined) return;
    if (!signedIn) this.startOver();
    // New codes are the last step, so nothing that follows them could change another account.
    else if (fromElsewhere && !this.content.querySelector('code')) void this.followOtherTab();
  }

  protected override addressOf(page: LinkedPage): string | null {
    return keepLockDownFragment(super.addressOf(page));
  }

  protected override leave(target = this.getAttribute('return-to')): void {
    super.leave(keepLockDownFragment(target));
  }

  /** Goes on after a passkey was stored. `target` is the address to go to at the end. */
  protected async showPasskeyCreated(
    result: RegisterResult,
    target = this.getAttribute('return-to'),
  ): Promise<void> {
    const { passkey, user, expires_at } = result;
    keepForReload(this.localName, { passkey, user, expires_at, target } satisfies Progress);
    this.emit('passkey-change', { change: 'added', passkey });
    await this.goOnWithPasskey(result, target);
  }

  /** Goes on with the steps after a new passkey, if the page was reloaded during them. Returns whether it does. */
  protected resumeAfterReload(): boolean {
    const progress = keptBeforeReload(this.localName) as Progress | undefined;
    if (!progress) return false;
    this.showStep({
      icon: 'done',
      title: 'passkeyCreated',
      content: () => [this.lead('passkeyReady')],
    });
    void this.act(async () => {
      const { target, ...result } = progress;
      const signedIn = (await this.isOwnerSignedIn(result.passkey.id)) || undefined;
      await this.goOnWithPasskey({ ...result, signedIn, token: this.passkeys.token }, target);
    });
    return true;
  }

  private async isOwnerSignedIn(passkeyId: number | undefined): Promise<boolean> {
    const passkeys = await this.passkeys.list().catch((error: unknown) => {
      if (!hasCode(error, 'unauthenticated')) throw error;
    });
    return !!passkeys?.some(({ id }) => id === passkeyId);
  }

  /** Another tab has signed in, perhaps as someone else, whose account the next step would then change. */
  private async followOtherTab(): Promise<void> {
    this.content.inert = true;
    if (!(await this.isOwnerSignedIn(this.createdId).catch(() => false))) this.startOver();
    this.content.inert = false;
  }

  private startOver(): void {
    this.forgetSteps();
    this.restart();
  }

  private async goOnWithPasskey(result: RegisterResult, target: string | null): Promise<void> {
    this.createdId = result.passkey.id;
    const finish = () => {
      // The user has signed out while a step was loading.
      if (this.createdId === undefined) return;
      keepForReload(this.localName);
      this.showStep({
        icon: 'done',
        title: 'passkeyCreated',
        content: () => [this.lead('signedIn')],
      });
      this.emit('passkey-login', result);
      this.leave(target);
    };
    if (result.signedIn) await this.offerWhatIsLeft(result.passkey, finish);
    else this.showLoginNeeded('passkeyReady', target);
  }

  /** Shows the optional steps for a user who is signed in with a new passkey, and then calls `finish`. */
  protected async offerWhatIsLeft(_newPasskey: PasskeyInfo, finish: () => void): Promise<void> {
    const count = await this.countCodes();
    if (count === 0 || (count && this.hasUnsavedCodes)) this.offerCodes(finish);
    else finish();
  }

  /** Returns `undefined` if the element offers no codes, or cannot find out. */
  protected async countCodes(): Promise<number | undefined> {
    if (!this.isOn('offer-codes')) return undefined;
    // The passkey is stored by now, so a failure here must not look as if the whole step had failed.
    this.countedCodes = await AccountCodes.of(this.passkeys).catch(() => undefined);
    return this.countedCodes?.count;
  }

  private get hasUnsavedCodes(): boolean {
    return !!this.countedCodes?.count && this.countedCodes.reasonToReplace === 'codesUnsaved';
  }

  /** The codes are made only if the user asks. Otherwise the account would count codes that nobody saved. */
  protected offerCodes(finish: () => void, offer = FIRST_CODES): void {
    const create = () =>
      this.act(async () => {
        const codes = (this.countedCodes ??= await AccountCodes.of(this.passkeys));
        const created = await codes.create().catch((error: unknown) => {
          // The codes that the user has saved earlier may have ended.
          if (codes.count > 0 && isAnswerLost(error)) this.offerCodes(finish);
          throw error;
        });
        const saved = () => {
          codes.forgetReasons();
          finish();
        };
        const sheet = createCodeSheet(
          created,
          codes,
          this.say.bind(this),
          this.announce.bind(this),
          () => {
            this.offerCodes(finish);
          },
        );
        const content = () => [
          this.lead('keepCodes'),
          sheet,
          this.button('codesSaved', saved, PRIMARY),
        ];
        this.showStep({ icon: 'shield', title: 'saveCodes', content });
      });
    // Leaving while the request runs would end the earlier codes, and show no new ones.
    const skip = () => {
      if (!this.runningAction) finish();
    };
    const { icon, title, explanation, button } = this.hasUnsavedCodes ? UNSAVED_CODES : offer;
    this.showStep({
      icon,
      title,
      content: () => [
        this.lead(explanation),
        this.button(button, create, PRIMARY),
        this.button('skip', skip, QUIET),
      ],
    });
  }

  protected override fail(error: unknown, retry?: () => unknown): void {
    // If a policy refuses only the login, the refusal holds the stored passkey. The token is spent by then,
    // so trying again could not work.
    const body = error instanceof PasskeyClientError ? error.body : undefined;
    const passkey = (body as Partial<RegisterResult> | null | undefined)?.passkey;
    if (passkey) {
      this.emit('passkey-change', { change: 'added', passkey });
      this.showLoginNeeded('loginRefused');
    }
    super.fail(error, passkey ? undefined : retry);
  }

  protected override messageFor(error: unknown): string {
    if (hasCode(error, 'cancelled') && this.createdId === undefined) return this.say('notCreated');
    if (isInvalidField(error, 'email')) return this.say('emailInvalid');
    return refusalOfAppFields(this, error) ?? super.messageFor(error);
  }

  private forgetSteps(): void {
    this.createdId = this.countedCodes = undefined;
    keepForReload(this.localName);
    this.draw(this.content);
  }

  private showLoginNeeded(explanation: keyof PasskeyText, target?: string | null): void {
    const content = () => [
      this.lead(explanation),
      this.link('login', 'goToLogin', PRIMARY) ?? this.continueLink(target ?? null),
    ];
    this.showStep({ icon: 'done', title: 'passkeyCreated', content });
  }
}
