import { findPasskeyOffer, readReason, type PasskeyOfferOptions } from '../passkey-offer.js';
import { OfferingElement, type OfferOutcome } from './offering.element.js';
import { addStyles } from './passkey.element.js';
import type { Step } from './screens.element.js';

/**
 * The element `<passkey-offer>`, for the page that follows a login. It offers to add a passkey to this device
 * where that can succeed, and takes no room otherwise. When the offer is over, or there is none, it dispatches
 * the event `passkey-offer-end`, and goes to `return-to`. docs/guides/offer-a-passkey.md describes it.
 *
 * @example
 * ```html
 * <passkey-offer return-to="/home"></passkey-offer>
 * ```
 */
export class PasskeyOfferElement extends OfferingElement {
  static override readonly observedAttributes = [...OfferingElement.observedAttributes, 'reason'];

  constructor() {
    super();
    if (this.shadowRoot)
      addStyles(this.shadowRoot, ':host(:not([data-shown])) { display: none !important }');
  }

  protected override start(): void {
    super.start();
    const signal = this.stopSignal;
    // A framework may keep a removed element, and show it again to the next person.
    signal.addEventListener('abort', () => {
      this.setVisible(false);
    });
    void this.makeOffer(signal);
  }

  /** A user who is busy elsewhere on the page keeps the focus, because a hidden heading cannot take it. */
  protected override showStep(step: Step): void {
    this.setVisible(this.matches(':focus-within'));
    super.showStep(step);
    this.setVisible(true);
  }

  private async makeOffer(signal: AbortSignal): Promise<void> {
    const reason = this.reasonOrReport();
    const offer = reason && (await findPasskeyOffer(this.passkeys, { reason }));
    if (signal.aborted) return;
    if (offer) this.showOffer({ offer, reason, signal, onEnd: this.finish.bind(this) });
    else this.finish('not-shown');
  }

  /** A wrong value must not keep the user on a page that has nothing else on it. */
  private reasonOrReport(): PasskeyOfferOptions['reason'] {
    try {
      return readReason(this.getAttribute('reason'));
    } catch (error) {
      reportError(error);
      return undefined;
    }
  }

  private finish(outcome: OfferOutcome): void {
    this.setVisible(outcome === 'added');
    this.emit('passkey-offer-end', { outcome });
    this.leave();
  }

  /** The attribute `hidden` is left alone, because it belongs to the page or its framework. */
  private setVisible(isVisible: boolean): void {
    this.toggleAttribute('data-shown', isVisible);
  }
}
