import { chromium } from 'playwright-core';
import { describeIf, findOnPath } from './needs.js';

const executablePath = findOnPath('chromium', 'chromium-browser', 'google-chrome');

export function describeInChromium(name, body) {
  describeIf(executablePath, 'Chromium on PATH', name, body);
}

export function launchChromium() {
  return chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
}

/** A page in a fresh profile, with Chromium's virtual authenticator. */
export async function openPage(browser, contextOptions?) {
  const page = await (await browser.newContext(contextOptions)).newPage();
  page.setDefaultTimeout(10_000);
  const devtools = await page.context().newCDPSession(page);
  await devtools.send('WebAuthn.enable');
  const addAuthenticator = async (options?) => {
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
    return (command, parameters?) =>
      devtools.send(`WebAuthn.${command}`, { authenticatorId, ...parameters });
  };
  return { page, addAuthenticator };
}
