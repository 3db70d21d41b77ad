import { hasCode, isInvalidField } from '../errors.js';
import type { PasskeyInfo } from '../types.js';
import {
  createCodeInput,
  createElement,
  createEmailInput,
  createForm,
  createRow,
  DANGER,
  PRIMARY,
  QUIET,
  type Child,
} from './dom.js';
import { isAnswerLost } from './failures.js';
import { createPasskeySummary } from './passkey-summary.js';
import type { Step } from './screens.element.js';
import { StepsElement, type CodesOffer } from './steps.element.js';
import { shownLabel } from './text.js';

type Method = 'email' | 'code';

const NEW_CODES: CodesOffer = {
  icon: 'shield',
  title: 'newCodesTitle',
  explanation: 'offerNewCodes',
  button: 'replaceCodes',
};

/**
 * The element `<passkey-recover>`, for a user who has lost their passkey. The attribute `methods` says how
 * they can get a new one: with a mailed link, with a recovery code, or in both ways. With `offer-clean-up`,
 * it follows a recovery by code with the offer to delete the lost passkey, and to replace the codes.
 *
 * @example
 * ```html
 * <passkey-recover methods="email code" return-to="/home"></passkey-recover>
 * ```
 */
export class PasskeyRecoverElement extends StepsElement {
  static override readonly observedAttributes = [...StepsElement.observedAttributes, 'methods'];

  private readonly emailInput = createEmailInput({ required: '', autocomplete: 'username' });
  private readonly codeInput = createCodeInput('off');

  /** The method whose form the element shows. It is not set on a later step. */
  private shownMethod?: Method;
  private allPasskeys: PasskeyInfo[] = [];
  /** A code whose attempt got no answer. If it is refused next, that attempt has probably used it. */
  private unansweredCode?: string;

  protected override start(): void {
    super.start();
    if (this.shownMethod && this.offers(this.shownMethod)) this.showForm(this.shownMethod);
    else if (this.shownMethod || !(this.hasStep || this.resumeAfterReload()))
      this.showForm(this.offers('email') ? 'email' : 'code');
  }

  protected override showStep(step: Step): void {
    this.shownMethod = undefined;
    super.showStep(step);
  }

  protected override fail(error: unknown, retry?: () => unknown): void {
    super.fail(error, retry);
    if (isInvalidField(error, 'email')) this.emailInput.focus();
    else if (hasCode(error, 'recovery_code_invalid', 'validation_failed')) this.codeInput.focus();
  }

  protected override messageFor(error: unknown): string {
    return this.mayBeRecovered(error) ? this.say('mayBeRecovered') : super.messageFor(error);
  }

  protected override nextStepsFor(error: unknown, retry?: () => unknown): Child[] {
    return this.mayBeRecovered(error)
      ? [this.link('login', 'goToLogin', PRIMARY)]
      : super.nextStepsFor(error, retry);
  }

  private mayBeRecovered(error: unknown): boolean {
    return hasCode(error, 'recovery_code_invalid') && this.unansweredCode === this.codeInput.value;
  }

  /** A recovery by code leaves the lost passkey enabled, and the other codes valid. */
  protected override async offerWhatIsLeft(newPasskey: PasskeyInfo, finish: () => void) {
    if (!this.isOn('offer-clean-up')) return super.offerWhatIsLeft(newPasskey, finish);
    // The recovery has succeeded, so a list that cannot be loaded only leaves its step out.
    const [passkeys, count] = await Promise.all([
      this.passkeys.list().catch(() => []),
      this.countCodes(),
    ]);
    // The codes come last, because whoever has the lost passkey could replace them until it is deleted.
    const goOn = () => {
      if (count === undefined) finish();
      else this.offerCodes(finish, count > 0 ? NEW_CODES : undefined);
    };
    this.allPasskeys = passkeys;
    const older = passkeys.filter(({ id, enabled }) => enabled && id !== newPasskey.id);
    this.offerToDelete(older, goOn, 'skip');
  }

  private offerToDelete(
    passkeys: PasskeyInfo[],
    goOn: () => void,
    goOnText: 'skip' | 'continue',
  ): void {
    if (passkeys.length === 0) {
      goOn();
      return;
    }
    const remove = async (passkey: PasskeyInfo) => {
      await this.passkeys.remove(passkey.id).catch((error: unknown) => {
        // A passkey that has been deleted in the meantime is what the user wanted.
        if (!hasCode(error, 'passkey_not_found')) throw error;
      });
      this.emit('passkey-change', { change: 'deleted', passkey });
      const others = passkeys.filter((other) => other !== passkey);
      this.offerToDelete(others, goOn, 'continue');
      this.announce('deleted');
    };
    // A deletion that is still running would bring this step back.
    const goOnIfIdle = () => {
      if (!this.runningAction) goOn();
    };
    const createItem = (passkey: PasskeyInfo) => {
      const say = this.say.bind(this);
      const button = this.button('delete', () => this.act(() => remove(passkey)), {
        ...DANGER,
        'aria-label': `${say('delete')}: ${shownLabel(passkey, this.allPasskeys, say)}`,
      });
      return createElement(
        'li',
        { part: 'item' },
        createPasskeySummary(passkey, this.allPasskeys, say, this.day.bind(this)),
        createRow(button),
      );
    };
    this.showStep({
      icon: 'passkey',
      title: 'deleteLostTitle',
      content: () => [
        this.lead('deleteLostIntro'),
        createElement('ul', { part: 'list' }, ...passkeys.map(createItem)),
        this.button(goOnText, goOnIfIdle, goOnText === 'skip' ? QUIET : PRIMARY),
      ],
    });
  }

  private offers(method: Method): boolean {
    return (this.getAttribute('methods') ?? 'email').toLowerCase().includes(method);
  }

  private showForm(method: Method): void {
    const isByCode = method === 'code';
    const other = isByCode ? 'email' : 'code';
    const form = () =>
      createForm(
        () => this.act(() => (isByCode ? this.useCode() : this.sendLink())),
        createElement('label', {}, this.say('accountEmail'), this.emailInput),
        isByCode && createElement('label', {}, this.say('recoveryCode'), this.codeInput),
        createElement('button', PRIMARY, this.say(isByCode ? 'createNewPasskey' : 'sendLink')),
      );
    const switchMethod = () =>
      this.button(
        isByCode ? 'useLinkInstead' : 'useCodeInstead',
        this.returnToForm.bind(this, other),
        QUIET,
      );
    this.showStep({
      icon: isByCode ? 'shield' : 'mail',
      content: () => [this.lead(isByCode ? 'recoverByCodeIntro' : 'recoverByMailIntro'), form()],
      footer: () => [this.offers(other) && switchMethod(), this.link('login', 'backToLogin')],
    });
    this.shownMethod = method;
  }

  private returnToForm(method: Method): void {
    this.showForm(method);
    (method === 'code' && this.emailInput.value ? this.codeInput : this.emailInput).focus();
  }

  private async sendLink(): Promise<void> {
    const email = this.emailInput.value.trim();
    const send = () => this.passkeys.recoverByMail({ email });
    await send();
    const change = this.returnToForm.bind(this, 'email');
    this.showMailSent({ email, explanation: 'recoveryMailSent', send, change });
  }

  private async useCode(): Promise<void> {
    const email = this.emailInput.value.trim();
    const code = this.codeInput.value;
    const result = await this.passkeys.recoverByCode({ email, code }).catch((error: unknown) => {
      if (isAnswerLost(error)) this.unansweredCode = code;
      throw error;
    });
    this.codeInput.value = '';
    await this.showPasskeyCreated(result);
  }
}
