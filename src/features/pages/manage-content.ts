import { isOmitted } from '../../nest/routing/route-names.js';
import type { Settings } from '../../core/options/settings.js';
import type { ChangeEmailStatic } from '../change-email/change-email.options.js';
import type { DeleteAccountStatic } from '../delete-account/delete-account.options.js';
import { hasLockDownRoute } from '../lock-down/lock-down.controller.js';
import type { SessionListStatic } from '../session-list/session-list.options.js';
import { pageText, tag, type Attributes } from './html.js';
import type { PageLanguage } from './page-language.js';
import type { PageTextKey } from './page-text.js';

/** The options of the features that have a section on the page. */
export type ManagePageOptions = ChangeEmailStatic & DeleteAccountStatic & SessionListStatic;

interface ManagePage {
  email: string;
  siteName: string;
  language: PageLanguage;
  /** Where the browser goes after signing out. Without it, the page has no button for that. */
  afterLogout: string | undefined;
  /** The path of the link back to the app, if there is one. */
  home: string | undefined;
  /** The attributes that every element gets. */
  attributes: Attributes;
}

/** Renders the title and the content of `ui/manage`, with a section for each feature that is on. */
export function manageContent(
  { email, siteName, language, afterLogout, home, attributes }: ManagePage,
  options: ManagePageOptions,
  settings: Settings,
): { title: PageTextKey; content: string } {
  const { recovery, sessionRoutes, changeEmail, deleteAccount, omitRoutes } = options;
  const hasLockDown =
    hasLockDownRoute(options, settings) && !isOmitted('POST /lock-down', omitRoutes);
  const hasOnlyPasskeys = !recovery.codes && !sessionRoutes && !changeEmail && !deleteAccount;
  const title = hasOnlyPasskeys ? 'manageTitle' : 'accountTitle';
  // `<passkey-signed-out>` removes the parts with this attribute when the session ends.
  const ofUser = { 'data-private': true };
  const note = (text: string) => tag('p', { class: 'passkey-note', ...ofUser }, text);
  const section = (
    topic: 'manage' | 'codes' | 'sessions' | 'email' | 'lockDown' | 'delete',
    element: string,
    own: Attributes = {},
    id?: string,
  ) =>
    tag(
      'section',
      { class: 'passkey-section', id, ...ofUser },
      (topic !== 'manage' || !hasOnlyPasskeys) &&
        tag('h2', ofUser, pageText(language, `${topic}Title`)),
      note(pageText(language, `${topic}Intro`)),
      tag(element, { account: email, ...own, ...attributes }),
    );

  // "Sign out" outlasts the passkey session if it leads to a path of the app, which may end the app's own login.
  const endsAppLogin = !!options.pages?.afterLogout;
  const heading = tag('h1', {}, pageText(language, title));
  const backText = pageText(language, 'backToSite', { site: siteName });
  const content = [
    tag(
      'div',
      { class: 'passkey-account' },
      tag('div', {}, heading, note(pageText(language, 'signedInAs', { email }))),
      !!afterLogout &&
        tag('passkey-logout', {
          'return-to': afterLogout,
          ...attributes,
          ...(!endsAppLogin && ofUser),
        }),
    ),
    tag('passkey-signed-out', attributes),
    section('manage', 'passkey-manager', { 'keep-last': options.needs.lastPasskey }),
    recovery.codes && section('codes', 'passkey-recovery-codes'),
    sessionRoutes && section('sessions', 'passkey-sessions'),
    !!changeEmail && section('email', 'passkey-email', {}, 'email'),
    // The notices link to this id.
    hasLockDown &&
      section(
        'lockDown',
        'passkey-lock-down',
        { 'email-url': !!changeEmail && '#email' },
        'lock-down',
      ),
    !!deleteAccount &&
      section('delete', 'passkey-delete-account', {
        'return-to': options.pages?.afterLogout ?? '/',
      }),
    !!home &&
      tag(
        'div',
        { class: 'passkey-section' },
        tag('a', { class: 'passkey-back', href: home }, backText),
      ),
  ];
  return { title, content: content.filter(Boolean).join('\n') };
}
