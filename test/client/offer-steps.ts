import { loadClient } from '../support/site.js';

export const OFFER_TITLE = 'Sign in faster next time';

/** Chromium reports a passkey on this authenticator as one on a phone, with the transport `hybrid`. */
export const PHONE = { transport: 'cable' };
export const USB_KEY = { transport: 'usb' };

/**
 * Opens the site's home page for a user who has just given their password. The page gathers the elements'
 * events in `events`, and the kind of authenticator that each prompt asked for in `prompts`.
 */
export async function afterPasswordLogin(browser, site, person?) {
  person ??= await site.signUp();
  await watchPage(browser.page);
  const reload = (user = person) => loadClient(browser.page, site.origin, { token: user.jwt });
  await reload();
  const hasOffer = (options?) =>
    browser.page.evaluate(
      async (given) => !!(window.offer = await lib.findPasskeyOffer(client, given)),
      options,
    );
  const events = () => browser.page.evaluate('events');
  return { ...browser, person, reload, hasOffer, events };
}

function watchPage(page) {
  return page.addInitScript(() => {
    Object.assign(window, { events: [], prompts: [] });
    for (const type of ['offer-end', 'change', 'login', 'error'])
      addEventListener(`passkey-${type}`, ({ detail }) => {
        events.push([type, detail.outcome ?? detail.change ?? detail.code].join(' ').trim());
      });
    for (const method of ['create', 'get']) {
      const original = navigator.credentials[method].bind(navigator.credentials);
      navigator.credentials[method] = (options) => {
        const attachment = options.publicKey.authenticatorSelection?.authenticatorAttachment;
        if (options.mediation !== 'conditional') prompts.push(attachment ?? 'any');
        return original(options);
      };
    }
  });
}

/**
 * Gives the user a passkey on the browser's first authenticator, which is a phone or a security key. Then it
 * gives the browser a built-in authenticator too, which waits until a test touches it.
 */
export async function withPasskeyElsewhere(browser) {
  await browser.page.evaluate(() => client.register());
  const builtIn = await browser.addDevice({ automaticPresenceSimulation: false });
  return { ...browser, builtIn };
}
