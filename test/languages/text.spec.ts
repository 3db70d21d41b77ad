import { BROWSER_TEXT } from '../../src/nest/routes/generated/browser-text.js';
import { BUILT_IN_TEXT } from '../support/server-text.js';

/** Lists every text of a language as a pair of its path and its wording. */
const flatten = (value, path = '') =>
  typeof value === 'string'
    ? [[path, value]]
    : Object.entries(value).flatMap(([key, inner]) => flatten(inner, `${path}.${key}`));
const textsOf = (code) =>
  flatten({ server: BUILT_IN_TEXT[code], browser: JSON.parse(BROWSER_TEXT[code]) });
const describeEach = (code, describeText) =>
  Object.fromEntries(textsOf(code).map(([path, wording]) => [path, describeText(wording)]));

it('the server and the browser have the same languages', () =>
  expect(Object.keys(BROWSER_TEXT).sort()).toEqual(Object.keys(BUILT_IN_TEXT).sort()));

describe.each(Object.keys(BUILT_IN_TEXT).filter((code) => code !== 'en'))(
  'the text in %s',
  (code) => {
    it('has the keys, placeholders and paragraphs of the English text', () => {
      const shapeOf = (wording) =>
        wording
          .split('\n\n')
          .map((paragraph) =>
            paragraph === '{link}' ? 'button' : paragraph.match(/\{\w*\}?|\}/g)?.sort(),
          );
      expect(describeEach(code, shapeOf)).toEqual(describeEach('en', shapeOf));
    });

    it('has nothing empty, and no sentence that is still English', () => {
      const english = Object.fromEntries(textsOf('en'));
      const isUntranslated = ([path, wording]) =>
        !wording.trim() || (wording === english[path] && wording.split(' ').length > 2);
      expect(textsOf(code).filter(isUntranslated)).toEqual([]);
    });

    it('calls a passkey without a name the same in mails and elements', () =>
      expect(BUILT_IN_TEXT[code].defaultLabel).toBe(JSON.parse(BROWSER_TEXT[code]).defaultLabel));
  },
);
