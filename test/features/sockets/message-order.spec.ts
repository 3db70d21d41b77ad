import { setTimeout as sleep } from 'node:timers/promises';
import { UseGuards } from '@nestjs/common';
import { MessageBody, SubscribeMessage, WebSocketGateway } from '@nestjs/websockets';
import { PasskeyGuard, RequirePasskey } from 'nestjs-passkey';
import { gate } from '../../support/accounts.js';
import { withApp } from '../../support/app.js';
import { SQLITE } from '../../support/databases.js';
import { expectSocketRefusal, SOCKET_IO, WS } from '../../support/sockets.js';
import { User } from '../../support/user.entity.js';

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

describe.each([SOCKET_IO, WS])('a burst on $name', (library) => {
  /** `adapter` replaces fields of Nest's adapter. The checks wait until `work` calls `goOn`. */
  function withBurst(count, adapter, work) {
    const pause = gate();
    let [isPaused, running, mostRunning] = [false, 0, 0];
    const isActive = async () => {
      mostRunning = Math.max(mostRunning, (running += 1));
      if (isPaused) await pause.wait();
      return (running -= 1) >= 0;
    };
    const configure = (nest) => library.configure(nest, adapter);
    const config = { engine: SQLITE, users: User, options: { isActive }, configure };
    return withApp({ ...config, module: { providers: [EchoGateway] } }, async (app) => {
      const client = await library.connect(app.url, { token: await app.login(await app.enrol()) });
      isPaused = true;
      for (let number = 0; number < count; number += 1) client.send('once', number);
      await work(client, () => pause.reached.then(pause.open)).finally(client.close);
      expect(mostRunning).toBeLessThanOrEqual(4);
    });
  }

  async function expectEchoes(client, count) {
    for (let number = 0; number < count; number += 1)
      expect((await client.next()).data).toBe(number);
  }

  it('loses nothing if the adapter holds it back', () =>
    withBurst(1200, {}, (client, goOn) => goOn().then(() => expectEchoes(client, 1200))));

  it('is refused beyond 1,000 waiting messages if the adapter does not', () =>
    withBurst(1005, { maxConcurrentMessages: Infinity }, async (client, goOn) => {
      for (let count = 0; count < 5; count += 1)
        expectSocketRefusal(await client.next(), 'rate_limited');
      await goOn();
      await expectEchoes(client, 1000);
      expect((await client.ask('once', 'later')).data).toBe('later');
    }));
});
