import { de } from 'nestjs-passkey-client/languages/de';
import { PasskeyElements, usePasskeys } from 'nestjs-passkey-client/react';
import { useEffect, useState } from 'react';
import { Account } from './Account';
import { passkeys } from './passkeys';
import { SignIn } from './SignIn';

let effectRuns = 0;

/** Lets the check see that StrictMode runs an effect twice for each mount. */
function EffectCounter() {
  useEffect(() => void Object.assign(window, { effectRuns: (effectRuns += 1) }), []);
  return null;
}

export function App() {
  const { signedIn, user, verify } = usePasskeys(passkeys);
  const [page, setPage] = useState('Join');
  const [isGerman, setIsGerman] = useState(false);
  const [note, setNote] = useState('');

  return (
    <main>
      <h1>
        Signed in: {String(signedIn)} {user?.email}
      </h1>
      <nav>
        {['Join', 'Hook', 'Element', 'Account'].map((name) => (
          <button key={name} onClick={() => setPage(name)}>
            {name}
          </button>
        ))}
        <button onClick={() => setIsGerman(!isGerman)}>Language</button>
        <button onClick={async () => setNote((await verify()) ? 'Verified' : '')}>Verify</button>
      </nav>
      <p>{note}</p>
      {page === 'Hook' && <SignIn />}
      {page === 'Hook' && <EffectCounter />}
      {page === 'Account' && <Account />}
      <PasskeyElements>
        {page === 'Join' && (
          <passkey-signup
            client={passkeys}
            offer-codes={false}
            onpasskey-login={({ detail }) => setNote(`Joined as ${detail.user.id}`)}
          />
        )}
        {page === 'Element' && (
          <passkey-login
            client={passkeys}
            text={isGerman ? { ...de } : undefined}
            email="user@example.com"
            remember
            verify={false}
          />
        )}
      </PasskeyElements>
    </main>
  );
}
