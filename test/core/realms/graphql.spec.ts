import { setTimeout as sleep } from 'node:timers/promises';
import { ApolloDriver } from '@nestjs/apollo';
import {
  Context,
  GqlExecutionContext,
  GraphQLModule,
  Mutation,
  Query,
  Resolver,
} from '@nestjs/graphql';
import { PasskeyUser, RequirePasskey } from 'nestjs-passkey';
import { SQLITE } from '../../support/databases.js';
import { useRealmApp } from './realm-app.js';

const [FOR_USERS, FOR_ADMINS] = [{ ifEnrolled: true }, { ifEnrolled: true, realm: 'admins' }];

@Resolver()
class BothRealmsResolver {
  @RequirePasskey(FOR_USERS) @Query(() => String, { nullable: true }) user(
    @PasskeyUser() user,
    @Context() { req },
  ) {
    return String(req.user.id) === String(user.id) ? user.name : 'request.user is someone else';
  }

  @RequirePasskey(FOR_ADMINS) @Query(() => String, { nullable: true }) admin(@PasskeyUser() admin) {
    return admin.name;
  }

  @RequirePasskey(FOR_USERS) @Mutation(() => String) asUser(@PasskeyUser() user) {
    return user.name;
  }

  @RequirePasskey(FOR_ADMINS) @Mutation(() => String) asAdmin(@PasskeyUser() admin) {
    return admin.name;
  }
}

/** A login of the app that takes a while, so that the guards of two resolvers overlap. It always passes. */
const slowLoginBy = (header) => ({
  async canActivate(context) {
    const { req } = GqlExecutionContext.create(context).getContext();
    if (req.headers[header]) req.user = { id: req.headers[header] };
    await sleep(10);
    return true;
  },
});

describe('one GraphQL operation with resolvers of two realms', () => {
  const app = useRealmApp({
    engine: SQLITE,
    options: { authGuards: [slowLoginBy('x-user')] },
    adminOptions: { authGuards: [slowLoginBy('x-admin')] },
    module: {
      imports: [
        GraphQLModule.forRoot({ driver: ApolloDriver, autoSchemaFile: true, playground: false }),
      ],
      providers: [BothRealmsResolver],
    },
  });
  const ask = async (query, as) => (await app.post('/graphql', { query }, as)).body.data;

  it.each(['{ user admin }', '{ admin user }'])('keeps their users apart in %s', async (query) => {
    const [{ user }, { admin }] = [await app.twins(), await app.twins()];
    const asUser = { 'x-user': user.id };
    expect(await ask(query, asUser)).toEqual({ user: user.name, admin: null });
    expect(await ask(query, admin.as)).toEqual({ user: null, admin: admin.name });
    expect(await ask(query, { ...asUser, ...admin.as })).toEqual({
      user: user.name,
      admin: admin.name,
    });
  });

  it.each(['asUser asAdmin', 'asAdmin asUser'])(
    "gives each its own realm's user in the mutations %s",
    async (names) => {
      const [{ user }, { admin }] = [await app.twins(), await app.twins()];
      expect(await ask(`mutation { ${names} }`, { 'x-user': user.id, ...admin.as })).toEqual({
        asUser: user.name,
        asAdmin: admin.name,
      });
    },
  );
});
