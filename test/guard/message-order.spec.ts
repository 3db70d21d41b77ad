import { setTimeout as sleep } from 'node:timers/promises';
import { UseGuards } from '@nestjs/common';
import { MessageBody, SubscribeMessage, WebSocketGateway } from '@nestjs/websockets';
import { PasskeyGuard, RequirePasskey } from 'nestjs-passkey';
import { withApp } from '../support/app.js';
import { SQLITE } from '../support/databases.js';
import { SOCKET_IO, WS } from '../support/sockets.js';
import { User } from '../support/user.entity.js';

@WebSocketGateway()
@UseGuards(PasskeyGuard)
class EchoGateway {
  @SubscribeMessage('once') once(@MessageBody() data) {
    return { event: 'echo', data };
  }

  @RequirePasskey({ maxAgeMs: 60_000 }) @SubscribeMessage('twice') twice(@MessageBody() data) {
    return { event: 'echo', data };
  }
}

it.each([SOCKET_IO, WS])(
  'handles messages in the order in which they were sent, on $name',
  (library) => {
    const delays = [];
    const isActive = () => sleep(delays.shift() ?? 0).then(() => true);
    const config = {
      engine: SQLITE,
      users: User,
      options: { isActive },
      configure: library.configure,
    };
    return withApp({ ...config, module: { providers: [EchoGateway] } }, async (app) => {
      const client = await library.connect(app.url, { token: await app.login(await app.enrol()) });
      const numbers = [1, 2, 3, 4, 5, 6];
      // Each check takes less time than the one before it.
      delays.push(...numbers.map((number) => 70 - 10 * number));
      for (const number of numbers) client.send(number % 2 ? 'twice' : 'once', number);
      const echoes = await Promise.all(numbers.map(() => client.next()));
      client.close();
      expect(echoes.map(({ data }) => data)).toEqual(numbers);
    });
  },
);
