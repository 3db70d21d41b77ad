import { assertSame } from './assertions.js';
import { RecordSet } from './record-set.js';
import type { Tests } from './subject.js';

export const instanceTests: Tests = {
  'each sees at once what the other inserts, changes and deletes': async (subject) => {
    const { storage: writer, otherInstance: reader } = subject;
    const set = await RecordSet.ofNewUser(subject);
    // This first read would fill a cache with "not found".
    await set.assertAbsent(reader, { id: 2 ** 31 - 1 });
    const passkey = await set.insert(writer);
    await set.readAll(reader, passkey);
    await set.change(writer, passkey);
    assertSame(await set.read(reader, passkey), await set.readAll(writer, passkey));
    await set.delete(writer, passkey);
    await set.assertAbsent(reader, passkey);
  },
};
