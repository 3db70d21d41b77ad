// One worker of an end-to-end suite, for end-to-end.spec.ts. It shares nothing with the app but a name.
import assert from 'node:assert/strict';
import { addAuthenticator, TestPasskey } from 'nestjs-passkey/testing';
import { launchChromium } from '../../../scripts/checks/chromium.js';

const [origin] = process.argv.slice(2);
const passkey = new TestPasskey('shopper', { origin });
const browser = await launchChromium();
try {
  for (let test = 0; test < 3; test++) {
    const page = await browser.newPage();
    await addAuthenticator(page, passkey);
    await page.goto(`${origin}/orders`, { waitUntil: 'commit' });
    await page.getByText('Your orders').waitFor();
    await page.close();
  }
  const page = await browser.newPage();
  for (let test = 0; test < 30; test++) await passkey.signIn(page.request);
  assert.equal((await page.goto(`${origin}/orders`)).url(), `${origin}/orders`);
} finally {
  await browser.close();
}
