// Loaded into the app that is measured. At each message it reports its memory, in bytes.
process.on('message', () => {
  const resident = process.memoryUsage.rss();
  globalThis.gc();
  const { heapUsed, external } = process.memoryUsage();
  process.send({ resident, live: heapUsed + external });
});
