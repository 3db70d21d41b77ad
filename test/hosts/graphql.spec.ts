import { ApolloDriver } from '@nestjs/apollo';
import { UseGuards } from '@nestjs/common';
import { Args, GraphQLModule, Mutation, Query, Resolver } from '@nestjs/graphql';
import { PasskeyGuard, PasskeyUser, RequirePasskey } from 'nestjs-passkey';
import { useApp } from '../support/app.js';
import { SQLITE } from '../support/databases.js';
import { jwt } from '../support/jwt.js';
import { User } from '../support/user.entity.js';

@Resolver()
class AccountResolver {
  @UseGuards(PasskeyGuard) @Query(() => String) email(@PasskeyUser() user) {
    return user.email;
  }
  @RequirePasskey({ confirm: true }) @Mutation(() => String) pay(@Args('to') to: string) {
    return to;
  }
}

class GraphQlLogin {
  canActivate(context) {
    const request =
      context.getType() === 'http' ? context.getArgByIndex(0) : context.getArgByIndex(2).req;
    request.user = jwt.decode(request.headers.authorization?.split(' ')[1] ?? '');
    return !!request.user;
  }
}

describe('on a GraphQL resolver', () => {
  const app = useApp({
    engine: SQLITE,
    users: User,
    options: { authGuards: [GraphQlLogin] },
    module: {
      imports: [
        GraphQLModule.forRoot({ driver: ApolloDriver, autoSchemaFile: true, playground: false }),
      ],
      providers: [AccountResolver],
    },
  });
  const ask = async (query, as?) => (await app.post('/graphql', { query }, as)).body;
  const refusalOf = ({ errors: [{ extensions }] }) => extensions.originalError;

  it('the guard lets a token in, and nobody else', async () => {
    const person = await app.enrol();
    expect(await ask('{ email }', { token: await app.login(person) })).toEqual({
      data: { email: person.email },
    });
    expect(refusalOf(await ask('{ email }')).code).toBe('unauthenticated');
    expect(refusalOf(await ask('{ email }', { token: person.jwt })).code).toBe('passkey_required');
  });

  it('a confirmation is bound to the operation', async () => {
    const person = await app.enrol();
    const [query, as] = ['mutation { pay(to: "Savings") }', { token: person.jwt }];
    const { proof } = (
      await app.post('verify', person.device.get(refusalOf(await ask(query, as)).options))
    ).body;
    expect(refusalOf(await ask(query.replace('Savings', 'Thief'), { ...as, proof })).code).toBe(
      'passkey_required',
    );
    expect(await ask(query, { ...as, proof })).toEqual({ data: { pay: 'Savings' } });
  });
});
