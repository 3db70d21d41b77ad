// The browser client uses this file too, so it must import nothing.

// Most browsers also name the ones that they descend from, so the first match in each list counts.
const BROWSERS = Object.entries({
  Edge: /\bEdg(A|iOS|e)?\//,
  Opera: /\bOP[RT]\//,
  'Samsung Internet': /\bSamsungBrowser\//,
  Firefox: /\b(Firefox|FxiOS)\//,
  Chrome: /(Chrome|CriOS)\//,
  Safari: /\bSafari\//,
});

const SYSTEMS = Object.entries({
  iPhone: /\biPhone\b/,
  iPad: /\biPad\b/,
  Android: /\bAndroid\b/,
  Windows: /\bWindows\b/,
  ChromeOS: /\bCrOS\b/,
  macOS: /\bMacintosh\b/,
  Linux: /\bLinux\b/,
});

/** Finds the names of the common browsers and systems in a `User-Agent` header. */
export function readUserAgent(header: string) {
  const nameIn = (list: [string, RegExp][]) => list.find(([, sign]) => sign.test(header))?.[0];
  return {
    browser: nameIn(BROWSERS),
    system: nameIn(SYSTEMS),
    isMobile: /\b(Mobile|Android|iPhone|iPad)\b/.test(header),
  };
}
