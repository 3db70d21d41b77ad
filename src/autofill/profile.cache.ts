import { randomUUID } from 'node:crypto';
import { Inject, Injectable, type OnModuleInit } from '@nestjs/common';
import { ModuleRef } from '@nestjs/core';
import { CircuitBreaker } from '../http/rate-limit/circuit-breaker.js';
import { CACHE_MANAGER } from '../library-internals/cache-manager.js';
import { AUTOFILL_SETTINGS, type AutofillSettings } from './options.js';

interface Cache {
  get(key: string): Promise<unknown>;
  set(key: string, value: string, ttlMs: number): Promise<unknown>;
  del(key: string): Promise<unknown>;
}

/** Keeps ciphertext in the app's `@nestjs/cache-manager`, if it has one. Its faults fail no request. */
@Injectable()
export class ProfileCache implements OnModuleInit {
  private readonly breaker = new CircuitBreaker(
    'The cache does not answer; autofill profiles are read from the database.',
  );
  private cache?: Cache;

  constructor(
    private readonly moduleRef: ModuleRef,
    @Inject(AUTOFILL_SETTINGS) private readonly settings: AutofillSettings,
  ) {}

  onModuleInit(): void {
    try {
      this.cache = this.moduleRef.get<Cache>(CACHE_MANAGER, { strict: false });
    } catch {
      // The app has none.
    }
  }

  /**
   * An entry is marked with the last write that its reader knew of, so a slow reader cannot put an
   * old profile back; and with the reader's passkey, so a later user with this id gets none of it.
   */
  async read(id: string, stamp: string, load: () => Promise<string>): Promise<string> {
    const { cache } = this;
    const { cacheTtlMs } = this.settings;
    if (!cache || !cacheTtlMs) return load();
    const found = await this.attempt(() =>
      Promise.all([cache.get(writeKey(id)), cache.get(entryKey(id))]),
    );
    if (!found) return load();

    const [write, entry] = found;
    const mark = `${stamp}.${typeof write === 'string' ? write : ''}.`;
    if (typeof entry === 'string' && entry.startsWith(mark)) return entry.slice(mark.length);
    const sealed = await load();
    await this.attempt(() => cache.set(entryKey(id), mark + sealed, cacheTtlMs));
    return sealed;
  }

  async invalidate(id: string): Promise<void> {
    const { cache } = this;
    const { cacheTtlMs } = this.settings;
    if (!cache || !cacheTtlMs) return;
    // Sent even while the cache is given a rest, so that it drops the old profile when it comes back.
    const sent = Promise.all([
      cache.set(writeKey(id), randomUUID(), 2 * cacheTtlMs),
      cache.del(entryKey(id)),
    ]);
    sent.catch(() => undefined);
    await this.attempt(() => sent);
  }

  private attempt<T>(command: () => Promise<T>): Promise<T | undefined> {
    return this.breaker.run<T | undefined>(command, () => undefined);
  }
}

const entryKey = (id: string) => `passkey:autofill:${id}`;
const writeKey = (id: string) => `${entryKey(id)}:write`;
