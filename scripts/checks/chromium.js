// Starts Chromium and gives it virtual authenticators, for the tests and for the checks of real apps.
import assert from 'node:assert/strict';
import { chromium } from 'playwright-core';
import { findOnPath } from './find-on-path.js';

const DISABLED_FEATURES = [
  // For each new profile these start processes that no test uses, which nearly doubles the cost of opening a page.
  'WebUIOmniboxPopup',
  'WebUIOmniboxAimPopup',
  'SpareRendererForSitePerProcess',
  // This list replaces Playwright's own, so it repeats those that make requests or get in the way of automation.
  'AimEnabled',
  'AvoidCorsURLLoaderRestartOnRedirect',
  'AvoidUnnecessaryBeforeUnloadCheckSync',
  'DestroyProfileOnBrowserClose',
  'HttpsFirstBalancedModeAutoEnable',
  'HttpsUpgrades',
  'LensOverlay',
  'MediaRouter',
  'NetworkTimeServiceQuerying',
  'OptimizationHints',
  'PaintHolding',
  'PreconnectToSearch',
];

export const LAUNCH_OPTIONS = {
  executablePath: findOnPath('chromium', 'chromium-browser', 'google-chrome'),
  args: ['--disable-gpu', '--disable-quic', `--disable-features=${DISABLED_FEATURES}`],
};

export function launchChromium(options) {
  assert(LAUNCH_OPTIONS.executablePath, 'Put Chromium on your PATH.');
  return chromium.launch({ ...LAUNCH_OPTIONS, ...options });
}

/** Returns a function that adds a virtual authenticator to the page. */
export async function enableAuthenticators(page) {
  const devtools = await page.context().newCDPSession(page);
  await devtools.send('WebAuthn.enable');
  return async (options) => {
    const { authenticatorId } = await devtools.send('WebAuthn.addVirtualAuthenticator', {
      options: {
        protocol: 'ctap2',
        ctap2Version: 'ctap2_1',
        transport: 'internal',
        hasResidentKey: true,
        hasUserVerification: true,
        isUserVerified: true,
        ...options,
      },
    });
    const send = (command, parameters) =>
      devtools.send(`WebAuthn.${command}`, { authenticatorId, ...parameters });
    return {
      send,
      credentials: async () => (await send('getCredentials')).credentials,
      /** While touched, it answers every request at once, that of the autofill list too. */
      touch: (enabled) => send('setAutomaticPresenceSimulation', { enabled }),
      /** A failed PIN ends the request as a closed prompt does, with NotAllowedError. */
      decline: (isDeclined = true) => send('setUserVerified', { isUserVerified: !isDeclined }),
    };
  };
}

/** Gives the page one authenticator, which waits until it is touched. */
export async function addAuthenticator(page) {
  const addDevice = await enableAuthenticators(page);
  return addDevice({ automaticPresenceSimulation: false });
}
