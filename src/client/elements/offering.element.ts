import { onPasskeyOfThisDevice } from '../device-memory.js';
import { hasCode } from '../errors.js';
import { isLastingFailure, type PasskeyOffer, type PasskeyOfferOptions } from '../passkey-offer.js';
import type { SessionChange } from '../types.js';
import { PRIMARY, QUIET, type Child } from './dom.js';
import type { PasskeyEventMap } from './events.js';
import { StepsElement } from './steps.element.js';
import type { PasskeyText } from './text.js';

export type OfferOutcome = PasskeyEventMap['passkey-offer-end']['detail']['outcome'];

/** An offer that is on the screen. */
interface OpenOffer extends PasskeyOfferOptions {
  offer: PasskeyOffer;
  /** Closes the offer without an answer. */
  signal: AbortSignal;
  /** Runs once, when the user has answered, or when the device has got a passkey in another way. */
  onEnd: (outcome: OfferOutcome) => void;
}

/** The base class of the elements that can offer to add a passkey: `<passkey-offer>` and `<passkey-login>`. */
export abstract class OfferingElement extends StepsElement {
  private openOffer?: OpenOffer;

  protected get showsOffer(): boolean {
    return !!this.openOffer;
  }

  /** The offer names the user, and the next person must not see it. */
  protected override sessionChanged({ signedIn }: SessionChange): void {
    if (!signedIn && this.showsOffer) this.restart();
  }

  protected showOffer(open: OpenOffer): void {
    const { offer, reason, signal, onEnd } = open;
    const isOpen = () => this.openOffer === open;
    const close = () => {
      stopListening();
      if (isOpen()) this.openOffer = undefined;
    };
    const end = (outcome: OfferOutcome, explanation?: keyof PasskeyText) => {
      if (!isOpen()) return;
      close();
      if (explanation) this.showPasskeyReady(explanation);
      onEnd(outcome);
    };
    // `registerAutomatically`, or another element of the page, may give this device a passkey meanwhile.
    const stopListening = onPasskeyOfThisDevice(() => {
      if (!this.runningAction) end('added', 'passkeyReady');
    });
    signal.addEventListener('abort', close);
    this.openOffer = open;

    const decline = () => {
      offer.decline();
      end('declined');
    };
    const accept = async () => {
      try {
        const { passkey } = await offer.accept();
        this.emit('passkey-change', { change: 'added', passkey });
        end('added', 'passkeyReady');
      } catch (error) {
        // The device may have a passkey that this browser did not know of, which is what the user wanted.
        if (hasCode(error, 'already_registered')) end('added', 'offerAlreadyAdded');
        if (!isOpen()) return;
        if (isLastingFailure(error)) this.showRefused(decline);
        throw error;
      }
    };
    this.showStep({
      icon: 'passkey',
      title: 'offerTitle',
      content: () => [
        this.lead(reason === 'other-device' ? 'offerAfterOtherDevice' : 'offerAfterPassword'),
        this.address(offer.account),
        this.lead('offerWarning'),
        this.button('add', () => this.act(accept), PRIMARY),
        this.button('skip', decline, QUIET),
      ],
      footer: () => [this.explainPasskeys()],
    });
  }

  /** The offer's own buttons are the way to try again, or to go on. */
  protected override nextStepsFor(error: unknown, retry?: () => unknown): Child[] {
    return this.showsOffer ? [] : super.nextStepsFor(error, retry);
  }

  private showPasskeyReady(explanation: keyof PasskeyText): void {
    const content = () => [this.lead(explanation)];
    this.showStep({ icon: 'done', title: 'passkeyCreated', content });
  }

  private showRefused(goOn: () => void): void {
    const content = () => [this.button('continue', goOn, PRIMARY)];
    this.showStep({ icon: 'notice', title: 'offerTitle', content });
  }
}
