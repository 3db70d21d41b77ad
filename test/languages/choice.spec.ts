import { chooseLanguage } from '../../src/core/options/language.js';

describe('the choice of a language', () => {
  it('reads only the start of a huge Accept-Language, and no entry in part', () => {
    const after = (unknownCount, entry) =>
      chooseLanguage('auto', 'xx,'.repeat(unknownCount) + entry, {}).code;
    expect([after(80, 'de'), after(5000, 'de'), after(84, ' de;q=0')]).toEqual(['de', 'en', 'en']);
  });

  it("puts no Simplified Chinese beside an app's own text for a fixed zh-TW", () => {
    expect(chooseLanguage('zh-TW', undefined, {})).toMatchObject({ tag: 'zh-TW', code: 'en' });
    expect(chooseLanguage('zh-CN', undefined, {})).toMatchObject({ tag: 'zh-CN', code: 'zh' });
  });
});
