// This file is only type-checked.
import { createRef } from 'react';

const manager = createRef<HTMLElementTagNameMap['passkey-manager']>();

export const accepted = [
  <passkey-enroll return-to="/home" className="wide" />,
  <passkey-recover methods="email code" />,
  <passkey-offer reason="password" onpasskey-offer-end={({ detail }) => detail.outcome} />,
  <passkey-manager ref={manager} keep-last />,
  <passkey-recovery-codes account="user@example.com" />,
  <passkey-sessions base-url="/auth" />,
  <passkey-logout keep-device onpasskey-logout={() => manager.current?.refresh()} />,
];

export const refused = [
  // @ts-expect-error -- A client is no string.
  <passkey-login client="passkeys" />,
  // @ts-expect-error -- No text has this key.
  <passkey-login text={{ signOn: 'Go' }} />,
  // @ts-expect-error -- Only the login has this attribute.
  <passkey-manager remember />,
  // @ts-expect-error -- This event has no user.
  <passkey-manager onpasskey-change={({ detail }) => detail.user} />,
];
