import { setupError } from '../../core/errors/setup-error.js';
import type { Language } from '../../core/options/language.js';
import { escapeHtml, hasRightToLeft, isolateDirection } from '../../core/request/safe-text.js';
import { PAGE_URL, PLACEHOLDER, type MailWording } from './mail-text.js';

/** The values of the placeholders. Users choose some of them, so none is trusted. */
export type MailValues = Partial<Record<string, string>> & { site: string; link?: string };

const BODY_STYLE = 'max-width:32em;margin:0 auto;padding:24px;font:16px/1.5 system-ui,sans-serif';
const BUTTON_STYLE =
  'display:inline-block;padding:12px 20px;border-radius:8px;background:#3b46c4;color:#fff;font-weight:600;text-decoration:none';
const CODE_STYLE = 'font:600 24px/1.5 ui-monospace,monospace;letter-spacing:2px';
const BLANK_LINE = /\n\s*\n/;

/** Fills in the wording, and returns the mail's subject, plain text and HTML. */
export function renderMail(
  { subject, body: wholeBody, action = '', codeText = '' }: MailWording,
  values: MailValues,
  { tag, dir }: Language,
): { subject: string; text: string; html: string } {
  const paragraphs = wholeBody
    .split(BLANK_LINE)
    .filter((paragraph) => values.pageUrl || !PAGE_URL.test(paragraph));
  const afterLink = paragraphs.findIndex((paragraph) => paragraph.includes('{link}')) + 1;
  if (values.code) paragraphs.splice(afterLink, 0, ...codeText.split(BLANK_LINE));
  const body = paragraphs.join('\n\n');
  // There is only one pass, so a placeholder in a user's name stays as it is.
  const fill = (wording: string) =>
    wording.replace(PLACEHOLDER, (placeholder, name: string) => {
      const isPageUrl = PAGE_URL.test(placeholder);
      if (!isPageUrl && !(name in values))
        throw setupError(`a mail has no value for ${placeholder}.`);
      const value = toOneLine(values[isPageUrl ? 'pageUrl' : name] ?? '');
      // A mail program could take an invisible character beside an address or a code for a part of it.
      return name === 'link' || name === 'code' || isPageUrl
        ? value
        : isolateDirection(value, wording);
    });
  const pageUrl = escapeHtml(toOneLine(values.pageUrl ?? ''));
  const paragraphToHtml = (paragraph: string) => {
    if (paragraph.trim() === '{link}')
      return `<a href="${escapeHtml(fill('{link}'))}" style="${BUTTON_STYLE}">${escapeHtml(fill(action))}</a>`;
    if (paragraph.trim() === '{code}')
      return `<strong dir="ltr" style="${CODE_STYLE}">${escapeHtml(fill('{code}'))}</strong>`;
    return paragraph
      .split(PAGE_URL)
      .map((part) => escapeHtml(fill(part)).replaceAll('\n', '<br>'))
      .join(`<a href="${pageUrl}" dir="ltr" style="overflow-wrap:anywhere">${pageUrl}</a>`);
  };

  const filledSubject = fill(toOneLine(subject));
  // Mail programs often drop the `html` tag, so each paragraph has a direction too. `auto` is only for an app's
  // own wording that runs from right to left. Otherwise a name that starts a paragraph could turn it around.
  const paragraphTag = `<p dir="${dir === 'ltr' && hasRightToLeft(body) ? 'auto' : dir}">`;
  return {
    subject: filledSubject,
    text: `${fill(body)}\n`,
    html: `<!doctype html>
<html lang="${escapeHtml(tag)}" dir="${dir}">
<head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1"><title>${escapeHtml(filledSubject)}</title></head>
<body><div lang="${escapeHtml(tag)}" style="${BODY_STYLE}">
${paragraphTag}<strong dir="auto">${escapeHtml(values.site)}</strong></p>
${paragraphs.map((paragraph) => `${paragraphTag}${paragraphToHtml(paragraph)}</p>`).join('\n')}
</div></body>
</html>
`,
  };
}

/**
 * With a line break, a user's text could add a header to the mail, or a paragraph that seems to be the
 * site's own. With a change of the writing direction, it could turn the sentence around it backwards.
 */
function toOneLine(text: string): string {
  return text.replace(/[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]+/gu, ' ');
}

const MINUTES_IN = { day: 1440, hour: 60 };

/** Writes a time such as "15 minutes" or "1 hour", with the plural that the language has for that number. */
export function formatDuration(minutes: number, language: string): string {
  const [unit, size] = Object.entries(MINUTES_IN).find(([, size]) => minutes % size === 0) ?? [
    'minute',
    1,
  ];
  return (minutes / size).toLocaleString(language, { style: 'unit', unit, unitDisplay: 'long' });
}

/** Writes a date and a time in UTC, because the module does not know the reader's time zone. */
export function formatTime(time: Date, language: string): string {
  return `${time.toLocaleString(language, { dateStyle: 'long', timeStyle: 'short', timeZone: 'UTC' })} UTC`;
}
