#!/usr/bin/env node
import { loadApp } from './load-app.js';
import { main } from './main.js';

const { stdin, stdout, stderr } = process;

// What the app prints, such as TypeORM's log of queries, must not get into a result that a script reads.
const writeResult = stdout.write.bind(stdout);
stdout.write = stderr.write.bind(stderr);
// A reader such as `head` may close the pipe early.
stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});
const print = (text: string) => new Promise((resolve) => writeResult(text, resolve));

const exitCode = await main(process.argv.slice(2), { stdin, stderr, print }, loadApp);
// A connection that the app never closes would keep the process alive.
stderr.write('', () => process.exit(exitCode));
