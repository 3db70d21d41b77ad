// The script of the page in step-up.spec.ts. It offers each HTTP client behind the same function, `call`.
import '@angular/compiler';
import { HttpClient, provideHttpClient, withInterceptors } from '@angular/common/http';
import { createApplication } from '@angular/platform-browser';
import { ApolloClient, ApolloLink, gql, HttpLink, InMemoryCache } from '@apollo/client';
import axios from 'axios';
import { PasskeyClient } from 'nestjs-passkey-client';
import { firstValueFrom } from 'rxjs';
import { stepUpInterceptor } from '../../docs/recipes/step-up/angular.js';
import { stepUpLink } from '../../docs/recipes/step-up/apollo.js';
import { addStepUp } from '../../docs/recipes/step-up/axios.js';

const client = new PasskeyClient();
const answer = client.answer.bind(client);
globalThis.answers = 0;
client.answer = (refusal) => ((globalThis.answers += 1), answer(refusal));

const api = axios.create({ baseURL: '/bank/', allowAbsoluteUrls: false });
addStepUp(api, client);

const angular = await createApplication({
  providers: [provideHttpClient(withInterceptors([stepUpInterceptor(client, '/bank/')]))],
});
const http = angular.injector.get(HttpClient);

const apollo = new ApolloClient({
  link: ApolloLink.from([stepUpLink(client), new HttpLink({ uri: '/graphql' })]),
  cache: new InMemoryCache(),
});

const callers = {
  axios: (name, body) =>
    api.post(name, body).then(
      ({ data }) => data.done,
      (error) => error.response?.data.code ?? error.code,
    ),
  Angular: (name, body) =>
    firstValueFrom(http.post(`/bank/${name}`, body)).then(
      ({ done }) => done,
      (error) => error.error?.code ?? error.code,
    ),
  Apollo: (name, variables) =>
    apollo
      .mutate({ mutation: gql(`mutation ($to: String!) { ${name}(to: $to) }`), variables })
      .then(
        ({ data }) => data[name],
        (error) => error.errors?.[0].extensions.originalError.code ?? error.code,
      ),
};

Object.assign(globalThis, {
  client,
  http,
  call: (library, name, to = 'Savings') => callers[library](name, { to }),
});
