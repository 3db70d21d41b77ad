// Drives the ready-made pages through WebDriver. Playwright cannot drive a stock Firefox or WebKitGTK.
import { writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { Key } from 'selenium-webdriver';

const WAIT_MS = 20_000;

/**
 * Repeats `attempt` until it no longer throws, and returns its result. Selenium's own `wait` would never give up
 * once a test has stopped the clock.
 */
export async function eventually(attempt) {
  const deadline = performance.now() + WAIT_MS;
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      if (performance.now() > deadline) throw error;
      await sleep(25);
    }
  }
}

/** Runs in the page. It returns the visible elements that match, those in shadow roots too, with their names. */
function listVisible(selector) {
  const within = (root) =>
    [...root.querySelectorAll('*')].flatMap((element) => [
      element,
      ...(element.shadowRoot ? within(element.shadowRoot) : []),
    ]);
  return within(globalThis.document)
    .filter((element) => element.matches(selector) && element.checkVisibility())
    .map((element) => ({
      element,
      name: element.ariaLabel ?? (element.labels?.[0] ?? element).textContent,
    }));
}

/** Runs in the page. */
function afterTwoFrames(done) {
  const { requestAnimationFrame } = globalThis;
  requestAnimationFrame(() => requestAnimationFrame(done));
}

/** Returns what a user can do and see in the driver's page. Each function waits for its element. */
export function controlsOf(driver, browserName) {
  const list = (selector) => driver.executeScript(listVisible, selector);
  const texts = async (selector) => (await list(selector)).map(({ name }) => name);

  async function find(selector, wanted) {
    const found = await list(selector);
    const match = found.find(({ name }) =>
      wanted instanceof RegExp ? wanted.test(name) : name === wanted,
    );
    if (match) return match.element;
    const names = JSON.stringify(found.map(({ name }) => name));
    const alerts = JSON.stringify((await texts('[role=alert]')).filter(Boolean));
    const url = await driver.getCurrentUrl();
    throw new Error(`${url} has no ${selector} "${wanted}". It has ${names}. Alerts: ${alerts}`);
  }

  /** The keyboard is used because a button that has just appeared may ignore the pointer. */
  const activate = (selector, name) =>
    eventually(async () => (await find(selector, name)).sendKeys(Key.ENTER));

  return {
    texts,
    visit: (url) => driver.get(url),
    // An element ignores its buttons while it is busy.
    press: (name) => activate('button:not([aria-busy=true] *)', name),
    follow: (name) => activate('a', name),
    async fill(label, value) {
      const input = await eventually(() => find('input', label));
      await input.clear();
      await input.sendKeys(value);
      // The browser may still be handling the keys, and the next step would take the focus away.
      await eventually(async () => expect(await input.getProperty('value')).toBe(value));
    },
    reaches: (name) => eventually(() => find('h1, h2', name)),
    sees: (text, selector = '[role=status]') =>
      eventually(async () => expect((await texts(selector)).join('\n')).toContain(text)),
    isAt: (url) => eventually(async () => expect(await driver.getCurrentUrl()).toBe(url)),
    /** Asserts that the page needs no sideways scrolling, and saves a picture if `SCREENSHOTS_DIR` is set. */
    async expectToFit(name) {
      const overflow = 'return document.documentElement.scrollWidth - innerWidth';
      expect(await driver.executeScript(overflow)).toBeLessThanOrEqual(0);
      const folder = process.env.SCREENSHOTS_DIR;
      if (!folder) return;
      // WebKit's picture is of the last frame that it has drawn, which may be older than the page's content.
      await driver.executeAsyncScript(afterTwoFrames);
      writeFileSync(
        `${folder}/${browserName}-${name}.png`,
        await driver.takeScreenshot(),
        'base64',
      );
    },
  };
}
