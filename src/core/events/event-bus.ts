import { Inject, Injectable, Logger, type OnModuleInit } from '@nestjs/common';
import { ModulesContainer } from '@nestjs/core';
import type { RelyingParty } from '../options/relying-party-options.js';
import { STATIC_OPTIONS, type StaticModuleOptions } from '../options/static-module-options.js';
import { findAppEventEmitter, type AppEventEmitter } from './internals/event-emitter.js';
import type { PasskeyEventMap, PasskeyEvents } from './passkey.events.js';

type EventName = keyof PasskeyEventMap;

/** What the mail about an event must know, beyond the event's public fields. */
export interface NoticeContext {
  /** The site of the request that caused the event, if there was one. */
  relyingParty?: RelyingParty;
  /** It is true if the event is only a part of a larger change, and so gets no mail of its own. */
  isSilent?: boolean;
  /** The user as they were at the event, if a later look-up might find another address, or nobody. */
  recipient?: { id: string; email: string; name: string; user: object };
}

/**
 * Sends each event to the listeners of `PasskeyEvents`, and to the app's `@nestjs/event-emitter` if it has
 * one.
 */
@Injectable()
export class EventBus implements PasskeyEvents, OnModuleInit {
  private readonly logger = new Logger('Passkey');
  private readonly subscriptions = new Set<{
    name: EventName;
    listener: (event: never, notice: NoticeContext) => unknown;
  }>();
  /** This is a count, and no list, so that listeners which never finish keep no memory. */
  private running = 0;
  private onIdle?: () => void;
  private appEmitter?: AppEventEmitter;

  constructor(
    private readonly modules: ModulesContainer,
    @Inject(STATIC_OPTIONS) private readonly staticOptions: StaticModuleOptions,
  ) {}

  onModuleInit(): void {
    this.appEmitter = findAppEventEmitter(this.modules);
  }

  on<N extends EventName>(name: N, listener: (event: PasskeyEventMap[N]) => unknown): () => void {
    return this.onWithContext(name, (event) => listener(event));
  }

  onWithContext<N extends EventName>(
    name: N,
    listener: (event: PasskeyEventMap[N], notice: NoticeContext) => unknown,
  ): () => void {
    const subscription = { name, listener };
    this.subscriptions.add(subscription);
    return () => void this.subscriptions.delete(subscription);
  }

  /** Lets the code of a login skip building an event that nobody would receive. */
  get hasListeners(): boolean {
    return this.subscriptions.size > 0 || !!this.appEmitter;
  }

  /** Does not wait for the listeners, and only logs their errors, so that no listener can fail a request. */
  emit<N extends EventName>(name: N, event: PasskeyEventMap[N], notice: NoticeContext = {}): void {
    for (const subscription of [...this.subscriptions]) {
      if (subscription.name === name)
        void this.deliver(name, () => subscription.listener(event as never, notice));
    }
    if (!this.appEmitter) return;
    // All realms share the app's emitter. A listener for user 7 must not get the events of admin 7.
    const { realm } = this.staticOptions;
    void this.deliver(name, () =>
      this.appEmitter?.emitAsync(realm ? `${realm}.${name}` : name, event),
    );
  }

  /** Resolves when the listeners are done. The command line waits for this before it exits. */
  async whenDelivered(): Promise<void> {
    if (this.running > 0) await new Promise<void>((resolve) => (this.onIdle = resolve));
  }

  private async deliver(name: EventName, callListener: () => unknown): Promise<void> {
    this.running += 1;
    try {
      await callListener();
    } catch (error) {
      this.logger.error(
        `A listener of ${name} failed.`,
        error instanceof Error ? error.stack : undefined,
      );
    } finally {
      if ((this.running -= 1) === 0) this.onIdle?.();
    }
  }
}
