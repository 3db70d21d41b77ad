import { randomInt } from 'node:crypto';
import { setTimeout } from 'node:timers/promises';
import {
  Inject,
  Injectable,
  Logger,
  type OnApplicationShutdown,
  type OnModuleDestroy,
} from '@nestjs/common';
import type { PendingMails } from '../../nest/services/passkey-account.service.js';
import { SETTINGS } from '../../core/options/settings.js';
import { ConcurrencyLimit } from '../../core/waiting/concurrency-limit.js';
import { withTimeout } from '../../core/waiting/timeout.js';
import type { MailSettings } from './mail.options.js';

const MAX_DELAY_MS = 100;
const SHUTDOWN_WAIT_MS = 5_000;
const RUNNING_PER_LANE = 50;
const TASKS_PER_LANE = 1000;

/** Each lane has limits of its own, so that a flood of sign-ups holds up no recovery and no notice. */
interface Lane {
  limit: ConcurrencyLimit;
  tasks: Set<Promise<void>>;
  /** How many tasks found the lane full, since it was last empty. */
  dropped: number;
}

/** Runs the work for a mail after the request has been answered, and logs its errors. */
@Injectable()
export class MailQueue implements PendingMails, OnModuleDestroy, OnApplicationShutdown {
  private readonly logger = new Logger('Passkey');
  private readonly lanes = new Map<string, Lane>();

  constructor(@Inject(SETTINGS) private readonly settings: MailSettings) {}

  /**
   * The task starts after a random delay. A known email causes more work than an unknown one, and without the
   * delay an attacker could detect that work by timing their next request.
   */
  start(name: string, task: () => Promise<void>): void {
    const lane = this.laneOf(name);
    if (lane.tasks.size >= TASKS_PER_LANE) {
      if ((lane.dropped += 1) === 1)
        this.logger.error(`The queue of ${name} mails is full, so further ones are dropped.`);
      return;
    }
    // Beside the mailer, a task waits for an earlier mail to the same recipient, and for the app's users.
    const timeoutMs = 3 * this.settings.mailTimeoutMs;
    const running: Promise<void> = setTimeout(randomInt(1, MAX_DELAY_MS))
      .then(() =>
        lane.limit.run(async () => {
          // A shutdown has given the task up, and has said so.
          if (lane.tasks.has(running)) await withTimeout(timeoutMs, 'the work for a mail', task);
        }),
      )
      .catch((error: unknown) => {
        const cause = error instanceof Error ? (error.stack ?? error.message) : String(error);
        this.logger.error(`Could not send a ${name} mail.`, cause);
      })
      .finally(() => {
        lane.tasks.delete(running);
        if (lane.tasks.size === 0) this.reportDropped(name, lane, 'their queue was full');
      });
    lane.tasks.add(running);
  }

  /** Resolves when the tasks that have been started so far are done. */
  async finished(): Promise<void> {
    await Promise.all([...this.lanes.values()].flatMap(({ tasks }) => [...tasks]));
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
    const waitedFor = [...this.lanes].map(([name, lane]) => ({
      name,
      lane,
      tasks: [...lane.tasks],
    }));
    await Promise.race([this.finished(), setTimeout(SHUTDOWN_WAIT_MS, undefined, { ref: false })]);
    for (const { name, lane, tasks } of waitedFor) {
      lane.dropped += tasks.filter((task) => lane.tasks.delete(task)).length;
      this.reportDropped(name, lane, 'the app has stopped');
    }
  }

  private reportDropped(name: string, lane: Lane, reason: string): void {
    if (lane.dropped > 0)
      this.logger.error(`Up to ${lane.dropped} ${name} mails were not sent, because ${reason}.`);
    lane.dropped = 0;
  }

  private laneOf(name: string): Lane {
    const lane = this.lanes.get(name) ?? {
      limit: new ConcurrencyLimit(RUNNING_PER_LANE),
      tasks: new Set(),
      dropped: 0,
    };
    this.lanes.set(name, lane);
    return lane;
  }
}
