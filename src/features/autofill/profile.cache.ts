import { randomUUID } from 'node:crypto';
import { Inject, Injectable, type OnModuleInit } from '@nestjs/common';
import { ModuleRef } from '@nestjs/core';
import { CircuitBreaker } from '../../core/rate-limit/circuit-breaker.js';
import { CACHE_MANAGER } from '../../nest/internals/cache-manager.js';
import { AUTOFILL_SETTINGS, type AutofillSettings } from './options.js';

interface Cache {
  get(key: string): Promise<unknown>;
  set(key: string, value: string, ttlMs: number): Promise<unknown>;
  del(key: string): Promise<unknown>;
}

/**
 * Keeps encrypted profiles in the app's `@nestjs/cache-manager`, if it has one. If the cache fails, no
 * request does.
 */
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
      // The app has no cache.
    }
  }

  /**
   * Returns the encrypted profile from the cache, or else from `load`. An entry counts only if its label
   * still matches.
   *
   * The label has a random value that changes with each write of the profile, so that a slow reader cannot
   * put an old profile back. It also has the stamp of the reader's passkey, so that a later user who is given
   * the same id does not get this profile.
   */
  async read(id: string, stamp: string, load: () => Promise<string>): Promise<string> {
    const { cache } = this;
    const { cacheTtlMs } = this.settings;
    if (!cache || !cacheTtlMs) return load();
    const found = await this.attempt(() =>
      Promise.all([cache.get(writeKey(id)), cache.get(entryKey(id))]),
    );
    if (!found) return load();

    const [lastWrite, entry] = found;
    const label = `${stamp}.${typeof lastWrite === 'string' ? lastWrite : ''}.`;
    if (typeof entry === 'string' && entry.startsWith(label)) return entry.slice(label.length);
    const sealed = await load();
    await this.attempt(() => cache.set(entryKey(id), label + sealed, cacheTtlMs));
    return sealed;
  }

  async invalidate(id: string): Promise<void> {
    const { cache } = this;
    const { cacheTtlMs } = this.settings;
    if (!cache || !cacheTtlMs) return;
    // These commands are sent even while the circuit breaker is pausing. When the cache comes back, it then
    // drops the old profile.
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
