/** A mail for your mailer to send. Users' names and labels are escaped in `html`, but not in the other fields. */
export interface PasskeyMail {
  /** What the mail is about, such as `sign_up` or `passkey_added`. Later versions may add kinds. */
  kind: string;
  /** One address, with no display name. */
  to: string;
  /** The tag of the mail's language, such as `de` or `pt-BR`. */
  language: string;
  subject: string;
  text: string;
  html: string;
  /** The link, in a mail that has one with a token. It may open the account, so never log it in production. */
  link?: string;
  /** The code in a `sign_up` mail, with the option `signUpCode`. It is as secret as the link. */
  code?: string;
}

/**
 * Sends the module's mails. Give the class, or an object of it, as the `mailer` option. No request waits for
 * it. If it throws, rejects or takes longer than `mailTimeoutMs`, the module logs that, and does not try again.
 *
 * @example
 * ```ts
 * @Injectable()
 * export class AcmeMailer implements PasskeyMailer {
 *   send({ to, subject, text, html }: PasskeyMail) {
 *     return transport.sendMail({ from: 'accounts@acme.example', to, subject, text, html });
 *   }
 * }
 * ```
 */
export interface PasskeyMailer {
  send(mail: PasskeyMail): unknown;
}

/** The injection token of the app's `PasskeyMailer`. */
export const MAILER = Symbol('nestjs-passkey mailer');
