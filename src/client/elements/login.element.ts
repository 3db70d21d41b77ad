import { hasCode, unsupported } from '../errors.js';
import { findPasskeyOffer } from '../passkey-offer.js';
import type { LoginResult, SessionChange, VerifyResult } from '../types.js';
import { createElement, createEmailInput, createForm, PRIMARY } from './dom.js';
import { OfferingElement, type OfferOutcome } from './offering.element.js';

/**
 * The element `<passkey-login>`. It signs the user in when they press its button, or when they pick a passkey
 * from the autofill list of its email field. With the attribute `verify`, it gets a proof for a user who is
 * already signed in, and with `add-first` it has them add a passkey before that. With `offer-passkey`, it
 * follows a login by another device with the offer to add a passkey. It then dispatches the event
 * `passkey-login`. docs/reference/elements.md lists all attributes.
 *
 * @example
 * ```html
 * <passkey-login return-to="/home" remember></passkey-login>
 * ```
 */
export class PasskeyLoginElement extends OfferingElement {
  static override readonly observedAttributes = [
    ...OfferingElement.observedAttributes,
    'verify',
    'user-verification',
    'add-first',
  ];

  private readonly emailInput = createEmailInput({ autocomplete: 'username webauthn' });
  private readonly rememberInput = createElement('input', { type: 'checkbox' });
  private readonly submitButton = createElement('button', PRIMARY);
  private autofillRequest?: AbortController;
  private isAdding = false;
  private isSignedIn = false;

  protected override start(): void {
    super.start();
    const signal = this.stopSignal;
    // The checkbox has another meaning with `verify`, so a tick does not carry over to a new start.
    this.rememberInput.checked = false;
    this.isAdding = this.isOn('verify') && this.isOn('add-first');
    if (this.isAdding) this.showAddStep(signal);
    else
      this.showStep({
        icon: 'passkey',
        content: () => [this.createLoginForm(signal)],
        footer: () => [
          this.link('own-login', 'ownLogin'),
          this.link('recover', 'lostPasskey'),
          this.link('signup', 'noAccount'),
        ],
      });

    if (!this.passkeys.authenticator.isSupported) {
      this.submitButton.disabled = true;
      this.fail(unsupported());
    } else if (!this.isOn('verify')) this.keepOfferingAutofill(signal);
  }

  protected override sessionChanged(change: SessionChange): void {
    super.sessionChanged(change);
    if (change.signedIn || !this.isSignedIn) return;
    this.isSignedIn = false;
    this.announce();
  }

  /** The base class takes a closed prompt for one that was to create a passkey. */
  protected override messageFor(error: unknown): string {
    const isLoginCancelled = hasCode(error, 'cancelled') && !this.showsOffer && !this.isAdding;
    return isLoginCancelled ? this.say('cancelled') : super.messageFor(error);
  }

  /** A registration earns no proof, so the user must then use the new passkey once. */
  private showAddStep(signal: AbortSignal): void {
    const add = async () => {
      try {
        const { passkey } = await this.passkeys.register();
        this.emit('passkey-change', { change: 'added', passkey });
      } catch (error) {
        // Another tab may have added the passkey meanwhile.
        if (!hasCode(error, 'already_registered')) throw error;
      }
      this.isAdding = false;
      const content = () => [this.lead('useNewPasskey'), this.createLoginForm(signal)];
      this.showStep({ icon: 'done', title: 'passkeyCreated', content });
    };
    const account = this.getAttribute('account');
    this.showStep({
      icon: 'passkey',
      content: () => [
        this.lead('passkeyNeeded'),
        account && this.address(account),
        this.lead('offerWarning'),
        this.button('createPasskey', () => this.act(add), PRIMARY),
      ],
      footer: () => [this.explainPasskeys()],
    });
  }

  private createLoginForm(signal: AbortSignal): HTMLElement {
    const isVerify = this.isOn('verify');
    const checkboxText = this.say(isVerify ? 'trustDevice' : 'remember');
    const submit = async () => {
      const choices = { ...this.choices(), email: this.emailInput.value };
      await this.goOnAfter(await this.passkeys[isVerify ? 'verify' : 'login'](choices), signal);
    };
    // The field shows its default value only until the user types in it.
    this.emailInput.defaultValue = this.getAttribute('email') ?? '';
    this.submitButton.textContent = this.say(isVerify ? 'verify' : 'signIn');
    return createForm(
      () => this.act(submit),
      !isVerify && createElement('label', {}, this.say('email'), this.emailInput),
      this.hasCheckbox &&
        createElement('label', { class: 'check' }, this.rememberInput, checkboxText),
      this.submitButton,
    );
  }

  private get hasCheckbox(): boolean {
    return this.isOn(this.isOn('verify') ? 'trust-device' : 'remember');
  }

  private choices() {
    const isRequired = this.getAttribute('user-verification') === 'required';
    return {
      remember: this.hasCheckbox && this.rememberInput.checked,
      userVerification: isRequired ? ('required' as const) : undefined,
    };
  }

  private keepOfferingAutofill(signal: AbortSignal): void {
    const offer = () => void this.offerAutofill(signal);
    const stop = () => this.autofillRequest?.abort();
    // The browser stops offering passkeys in the autofill list after a prompt opens or a login fails. These
    // listeners start the offer again when the user returns to the field.
    this.emailInput.addEventListener('focus', offer, { signal });
    this.emailInput.addEventListener('click', offer, { signal });
    // An offer keeps the choices with which it started, so a new choice needs a new offer.
    this.rememberInput.addEventListener('change', stop, { signal });
    this.rememberInput.addEventListener('change', offer, { signal });
    signal.addEventListener('abort', stop);
    offer();
  }

  private async offerAutofill(signal: AbortSignal): Promise<void> {
    if (this.autofillRequest?.signal.aborted === false || this.runningAction) return;
    const autofillRequest = (this.autofillRequest = new AbortController());
    try {
      const choices = { ...this.choices(), signal: autofillRequest.signal };
      const login = await this.passkeys.loginWithAutofill(choices);
      if (login) await this.goOnAfter(login, signal);
    } catch (error) {
      this.fail(error);
    } finally {
      autofillRequest.abort();
    }
  }

  private async goOnAfter(result: LoginResult | VerifyResult, signal: AbortSignal): Promise<void> {
    this.isSignedIn = true;
    this.announce('signedIn');
    if (this.isOn('offer-passkey') && 'fromAnotherDevice' in result && result.fromAnotherDevice)
      await this.makeOffer(result, signal);
    else {
      this.emit('passkey-login', result);
      this.leave();
    }
  }

  /** The event `passkey-login` waits for the end of the offer, because pages move on when they get it. */
  private async makeOffer(login: LoginResult, signal: AbortSignal): Promise<void> {
    const reason = 'other-device';
    const offer = await findPasskeyOffer(this.passkeys, { reason });
    const finish = () => {
      signal.removeEventListener('abort', finish);
      if (!this.isSignedIn) return;
      this.emit('passkey-login', login);
      if (this.isConnected) this.leave();
    };
    const onEnd = (outcome: OfferOutcome) => {
      if (outcome === 'declined') this.showStep({ icon: 'done' });
      if (outcome !== 'added' && this.isSignedIn) this.announce('signedIn');
      this.emit('passkey-offer-end', { outcome });
      finish();
    };
    if (!offer || signal.aborted) {
      onEnd('not-shown');
      return;
    }
    // The user is signed in whatever becomes of the offer, so the page must hear of it in any case.
    signal.addEventListener('abort', finish);
    this.showOffer({ offer, reason, signal, onEnd });
  }
}
