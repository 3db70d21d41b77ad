import { randomInt } from 'node:crypto';
import { setTimeout } from 'node:timers/promises';
import {
  Injectable,
  Logger,
  type OnApplicationShutdown,
  type OnModuleDestroy,
} from '@nestjs/common';

const MAX_DELAY_MS = 100;
const SHUTDOWN_WAIT_MS = 5_000;

/** Runs the work for a mail after the request has been answered, and logs its errors. */
@Injectable()
export class BackgroundTasks implements OnModuleDestroy, OnApplicationShutdown {
  private readonly running = new Set<Promise<void>>();

  /**
   * The task starts after a random delay. A known email causes more work than an unknown one, and without the
   * delay an attacker could detect that work by timing their next request.
   */
  start(description: string, task: () => Promise<void>): void {
    const running = setTimeout(randomInt(1, MAX_DELAY_MS))
      .then(task)
      .catch((error: unknown) => {
        // A mailer's error may quote the mail, with the token that opens the account.
        const cause = (
          error instanceof Error ? (error.stack ?? error.message) : String(error)
        ).replace(/pke_[\w-]+/g, 'pke_…');
        new Logger('Passkey').error(`Could not ${description}.`, cause);
      })
      .finally(() => this.running.delete(running));
    this.running.add(running);
  }

  /** Resolves when the tasks that have been started so far are done. */
  async finished(): Promise<void> {
    await Promise.all(this.running);
  }

  /** Nest calls this first when the app stops. The app's mailer may close in a later hook. */
  onModuleDestroy(): Promise<void> {
    return this.waitForLastMails();
  }

  /** Nest calls this after the last requests have ended, and those may have started further tasks. */
  onApplicationShutdown(): Promise<void> {
    return this.waitForLastMails();
  }

  /** Gives the last mails a little time, but does not let a mailer that hangs stop the shutdown. */
  private async waitForLastMails(): Promise<void> {
    const finished = this.finished();
    // The second hook must not wait again for a task that the first has given up.
    this.running.clear();
    await Promise.race([finished, setTimeout(SHUTDOWN_WAIT_MS, undefined, { ref: false })]);
  }
}
