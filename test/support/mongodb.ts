import { setTimeout } from 'node:timers/promises';
import { MongoClient } from 'mongodb';
import { describeIf, findOnPath } from './needs.js';
import { startServer } from './servers.js';

const MONGODB = {
  program: findOnPath('mongod'),
  args: (data, port) => [
    `--dbpath=${data}`,
    `--port=${port}`,
    '--bind_ip=127.0.0.1',
    '--nounixsocket',
    '--replSet=test',
    '--wiredTigerCacheSizeGB=0.25',
  ],
  url: (port) => `mongodb://127.0.0.1:${port}/?directConnection=true`,
  ready: 'Waiting for connections',
};

/** A suite with a replica set of one node. By the time a test runs, `mongo` has the `server` and a `client`. */
export function describeOnMongoDb(name, body) {
  describeIf(MONGODB.program, 'mongod on the PATH', name, () => {
    const admin = () => mongo.client.db('admin');
    const mongo = {
      async waitForPrimary() {
        while (!(await admin().command({ hello: 1 })).isWritablePrimary) await setTimeout(50);
      },
    };
    beforeAll(async () => {
      mongo.server = await startServer(MONGODB);
      mongo.client = await new MongoClient(mongo.server.url).connect();
      const members = [{ _id: 0, host: new URL(mongo.server.url).host }];
      await admin().command({ replSetInitiate: { _id: 'test', members } });
      await mongo.waitForPrimary();
      // This client first saw a server that was in no set.
      await mongo.client.close();
      mongo.client = await new MongoClient(mongo.server.url).connect();
    });
    afterAll(async () => {
      await mongo.client?.close();
      await mongo.server?.remove();
    });
    body(mongo);
  });
}
