import assert from 'node:assert/strict';
import { Capabilities, WebDriver } from 'selenium-webdriver';
import { Executor, HttpClient } from 'selenium-webdriver/http/index.js';
import { DriverService } from 'selenium-webdriver/remote/index.js';
import { testAccountLife } from '../client/webdriver-life.js';
import { findOnPath } from '../support/needs.js';
import { CredentialsStandIn } from './stand-in.js';

/** The driver knows where its own browser is, which is called MiniBrowser. */
async function startWebKit() {
  const program = findOnPath('WebKitWebDriver');
  assert(program, "Put WebKitWebDriver on your PATH. It is in Debian's webkit2gtk-driver.");
  const service = new DriverService.Builder(program).setLoopback(true).build();
  const executor = new Executor(new HttpClient(await service.start()));
  return WebDriver.createSession(executor, new Capabilities(), () => service.kill());
}

describe('the pages in WebKitGTK', () => {
  const standIn = new CredentialsStandIn();
  testAccountLife({
    name: 'webkit',
    start: startWebKit,
    configure: (nest) => standIn.addTo(nest),
    useNewDevice: () => standIn.useNewDevice(),
    decline: (_driver, isDeclined) => (standIn.isDeclined = isDeclined),
  });
});
