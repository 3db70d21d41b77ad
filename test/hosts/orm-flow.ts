import assert from 'node:assert/strict';
import { Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { migratePasskeyTables, type SqlPool } from 'nestjs-passkey/sql';
import { AppAttestModule } from 'nestjs-passkey/sql/app-attest';
import { AutofillModule, AutofillService } from 'nestjs-passkey/sql/autofill';
import { signInWithPasskey, VirtualAuthenticator } from 'nestjs-passkey/testing';
import { AppModule } from './app.module.js';
import { Database } from './database.js';

const FEATURES = { sessionRoutes: true, recoveryCodes: true, autofill: true, appAttest: true };

@Module({
  imports: [
    AppModule,
    AutofillModule.forRoot({ keys: ['an autofill key of thirty-two characters'] }),
    AppAttestModule.forRoot({ appId: 'ABCDE12345.example.acme', environment: 'production' }),
  ],
})
class AppWithOptionalModules {}

interface Orm {
  poolOf(database: Database): SqlPool;
  addUser(database: Database, fields: { name: string; email: string }): Promise<{ id: number }>;
  tablesOf?(database: Database): object;
}

/**
 * A registration and a login against the app of docs/integrations/prisma.md or docs/integrations/drizzle.md. It leaves the tables of all
 * features and of a realm behind, for the checks of the ORM's migration tool.
 */
export async function registerAndLogIn({ poolOf, addUser, tablesOf }: Orm) {
  const app = await NestFactory.create(AppWithOptionalModules, { logger: ['warn', 'error'] });
  await app.listen(0, '127.0.0.1');
  const call = async (path: string, token = '', body?: object) => {
    const response = await fetch((await app.getUrl()) + path, {
      method: body ? 'POST' : 'GET',
      headers: { 'Content-Type': 'application/json', Authorization: `Bearer ${token}` },
      body: JSON.stringify(body),
    });
    return JSON.parse(await response.text());
  };

  try {
    const database = app.get(Database);
    const { id } = await addUser(database, { name: 'Test user', email: 'user@acme.example' });
    const own = `user-${id}`;
    const device = new VirtualAuthenticator({ origin: 'http://localhost:3000' });
    assert.equal((await call('/me', own)).code, 'passkey_required');

    const created = device.create(await call('/api/passkeys/register/options', own, {}));
    assert.equal(
      (await call('/api/passkeys/register', own, created)).passkey.credential_id,
      created.id,
    );
    const optionsFor = (email: string) => call('/api/passkeys/verify/options', '', { email });
    const signed = device.get(await optionsFor('User@Acme.example'));
    const { token } = await call('/api/passkeys/login', '', signed);
    assert.deepEqual(await call('/me', token), { name: 'Test user' });
    assert.equal((await call('/api/passkeys/login', '', signed)).code, 'challenge_used');
    // PostgreSQL refuses to search for a NUL character.
    assert.notEqual((await optionsFor('nul\0@acme.example')).statusCode, 500);

    const { headers } = await signInWithPasskey(app, id);
    assert.equal((await fetch(`${await app.getUrl()}/me`, { headers })).status, 200);

    for (const realm of [undefined, 'admins'])
      await migratePasskeyTables(poolOf(database), { ...FEATURES, ...tablesOf?.(database), realm });
    const suggestions = await app.get(AutofillService).saveProfile(id, { name: 'Saved name' });
    assert.match(JSON.stringify(suggestions), /Saved name/);
  } finally {
    await app.close();
  }
}
