import { Driver, Options, ServiceBuilder } from 'selenium-webdriver/firefox.js';
import {
  Transport,
  VirtualAuthenticatorOptions,
} from 'selenium-webdriver/lib/virtual_authenticator.js';
import { describeIf, findOnPath } from '../support/needs.js';
import { testAccountLife } from './webdriver-life.js';

const FIREFOX = findOnPath('firefox-esr', 'firefox');
const GECKODRIVER = findOnPath('geckodriver');

const PREFERENCES = {
  // Firefox asks its virtual authenticators only if it does not look for real ones.
  'security.webauth.webauthn_enable_softtoken': true,
  'security.webauth.webauthn_enable_usbtoken': false,
  // The driver turns off updates and telemetry. These turn off the rest of the background traffic.
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'dom.push.connection.enabled': false,
  'browser.region.network.url': '',
  'browser.newtabpage.enabled': false,
  'browser.newtab.preload': false,
  'extensions.systemAddon.update.enabled': false,
  'media.gmp-manager.updateEnabled': false,
  // Some services have no switch. Without DNS they reach nothing, and `localhost` still works.
  'network.dns.disabled': true,
};

function startFirefox() {
  const options = new Options().setBinary(FIREFOX).addArguments('--headless');
  for (const [name, value] of Object.entries(PREFERENCES)) options.setPreference(name, value);
  // With both paths given, Selenium downloads nothing.
  return Driver.createSession(options, new ServiceBuilder(GECKODRIVER).build());
}

async function useNewDevice(driver) {
  if (driver.virtualAuthenticatorId()) await driver.removeVirtualAuthenticator();
  const options = new VirtualAuthenticatorOptions();
  options.setTransport(Transport.INTERNAL);
  options.setHasResidentKey(true);
  options.setHasUserVerification(true);
  options.setIsUserVerified(true);
  await driver.addVirtualAuthenticator(options);
}

describeIf(
  FIREFOX && GECKODRIVER,
  'Firefox and geckodriver on PATH',
  'the pages in Firefox',
  () => {
    testAccountLife({
      name: 'firefox',
      start: startFirefox,
      useNewDevice,
      // A failed PIN ends the request as a closed prompt does, with NotAllowedError.
      decline: (driver, isDeclined) => driver.setUserVerified(!isDeclined),
    });
  },
);
