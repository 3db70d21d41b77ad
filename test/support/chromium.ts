import axe from 'axe-core';
import { chromium } from 'playwright-core';
import {
  enableAuthenticators,
  LAUNCH_OPTIONS,
  launchChromium,
} from '../../scripts/checks/chromium.js';
import { describeIf } from './needs.js';

export const SECURITY_KEY = {
  protocol: 'u2f',
  transport: 'usb',
  hasResidentKey: false,
  hasUserVerification: false,
  isUserVerified: false,
};

/** `body` gets a function that opens a page in a fresh profile. */
export function describeInChromium(name, body, launchOptions?) {
  describeIf(LAUNCH_OPTIONS.executablePath, 'Chromium on PATH', name, () => {
    let browser;
    beforeAll(async () => {
      browser = await launchChromium(launchOptions);
    });
    afterEach(() => Promise.all(browser.contexts().map((context) => context.close())));
    afterAll(() => browser?.close());
    body(async ({ authenticator, ...options } = {}) =>
      openPage(await browser.newContext(options), authenticator),
    );
  });
}

/** Gives `work` a page in a browser that has loaded the unpacked extension in `folder`, and its origin. */
export async function withExtension(folder, work) {
  const context = await chromium.launchPersistentContext('', {
    ...LAUNCH_OPTIONS,
    args: [
      ...LAUNCH_OPTIONS.args,
      `--disable-extensions-except=${folder}`,
      `--load-extension=${folder}`,
    ],
  });
  try {
    const worker = context.serviceWorkers()[0] ?? (await context.waitForEvent('serviceworker'));
    await work(await openPage(context), `chrome-extension://${new URL(worker.url()).host}`);
  } finally {
    await context.close();
  }
}

/** `device` is Chromium's virtual authenticator. `problems` gathers script errors and CSP reports. */
async function openPage(context, authenticator?) {
  const page = await context.newPage();
  page.setDefaultTimeout(15_000);
  const problems = [];
  page.on('pageerror', (error) => problems.push(error.message));
  page.on(
    'console',
    (message) => /Security Policy|Trusted/.test(message.text()) && problems.push(message.text()),
  );
  const addDevice = await enableAuthenticators(page);
  return {
    page,
    problems,
    addDevice,
    /** Opens another tab of the same profile, with an authenticator of its own. */
    openTab: () => openPage(context),
    device: await addDevice(authenticator),
    press: (name) => page.getByRole('button', { name, exact: true }).click(),
    follow: (name) => page.getByRole('link', { name, exact: true }).click(),
    fill: (label, value) => page.getByLabel(label, { exact: true }).fill(value),
    reaches: (name) => page.getByRole('heading', { name, exact: true }).waitFor(),
    /** The text of the element that has the keyboard focus, or of its label. */
    focused: () =>
      page.evaluate(() => {
        const active = document.activeElement.shadowRoot?.activeElement ?? document.activeElement;
        return (active.labels?.[0] ?? active).textContent;
      }),
    sees: (text, role = 'status') => page.getByRole(role).filter({ hasText: text }).waitFor(),
  };
}

/** No axe violation and no sideways scrolling, at desktop and phone width, light and dark. */
export async function expectAccessible(page, name) {
  await page.evaluate(axe.source);
  for (const [width, colorScheme] of [
    [360, 'light'],
    [360, 'dark'],
    [1200, 'dark'],
    [1200, 'light'],
  ]) {
    await page.setViewportSize({ width, height: 740 });
    await page.emulateMedia({ colorScheme });
    const { violations } = await page.evaluate('axe.run()');
    expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBeLessThanOrEqual(width);
    const folder = process.env.SCREENSHOTS_DIR;
    if (folder)
      await page.screenshot({
        path: `${folder}/${name}-${width}-${colorScheme}.png`,
        fullPage: true,
      });
  }
}
