import { existsSync, readdirSync } from 'node:fs';
import { ModulesContainer } from '@nestjs/core';
import { Test } from '@nestjs/testing';
import { TypeOrmModule } from '@nestjs/typeorm';
import { PasskeyModule } from 'nestjs-passkey';
import { MAILS } from '../../../src/features/list.js';
import { BASE_OPTIONS, withApp } from '../../support/app.js';
import { bodyOf } from '../../support/client.js';
import { SQLITE } from '../../support/databases.js';
import { User } from '../../support/user.entity.js';

const base = { engine: SQLITE, users: User };

describe('a feature that is off', () => {
  const namesOfFeatureProviders = (app) =>
    [...app.nest.get(ModulesContainer).values()]
      .flatMap(({ providers }) => [...providers.values()])
      .map(({ instance }) => instance?.constructor?.name)
      .filter((name) => /^(Mail|Notice|SignUp|Recovery|Password|LoginPage|ChangeEmail)/.test(name));

  it('has no provider', async () => {
    await withApp(base, (app) => expect(namesOfFeatureProviders(app)).toEqual([]));
    await withApp({ ...base, options: { signUp: true } }, (app) =>
      expect(namesOfFeatureProviders(app)).toEqual(['SignUpFieldChecker', 'SignUpService']),
    );
  });

  it("leaves nothing for useMocker() in an app's tests to mock", async () => {
    const mocked = [];
    const module = await Test.createTestingModule({
      imports: [
        TypeOrmModule.forRoot({
          type: 'better-sqlite3',
          database: ':memory:',
          entities: [User],
          autoLoadEntities: true,
        }),
        PasskeyModule.forRoot({ ...BASE_OPTIONS, users: User, recovery: { codes: true } }),
      ],
    })
      .useMocker((token) => {
        mocked.push(token?.name);
        return {};
      })
      .compile();
    await module.close();
    expect(mocked.filter((name) => /Notice|Mail|Redirector|Fallback/.test(name))).toEqual([]);
  });
});

it("keeps a wrapper that the app puts around a route's method, as tracing does", async () => {
  let calls = 0;
  const wrapVerifyOptions = (modules) => {
    const { prototype } = [...modules.values()]
      .flatMap(({ controllers }) => [...controllers.keys()])
      .find(({ name }) => name === 'PasskeyAuthenticationController');
    const original = prototype.verifyOptions;
    prototype.verifyOptions = function (...args) {
      calls += 1;
      return original.apply(this, args);
    };
    for (const key of Reflect.getMetadataKeys(original))
      Reflect.defineMetadata(key, Reflect.getMetadata(key, original), prototype.verifyOptions);
  };
  const providers = [
    { provide: 'tracing', inject: [ModulesContainer], useFactory: wrapVerifyOptions },
  ];
  await withApp({ ...base, module: { providers } }, async (app) => {
    bodyOf(await app.post('verify/options'));
    expect(calls).toBe(1);
  });
});

it("has every feature's mails in the list, so that the app can replace their wording", async () => {
  const kinds = [];
  for (const folder of readdirSync('src/features').filter((name) =>
    existsSync(`src/features/${name}/mails.ts`),
  ))
    kinds.push(
      ...Object.values(await import(`../../../src/features/${folder}/mails.js`)).flatMap(
        Object.keys,
      ),
    );
  expect(Object.keys(MAILS).sort()).toEqual(kinds.sort());
});
