import { randomUUID } from 'node:crypto';
import { Inject, Injectable, Logger, type OnModuleInit } from '@nestjs/common';
import { ModuleRef } from '@nestjs/core';
import { AUTOFILL_SETTINGS, type AutofillSettings } from './options.js';

interface Cache {
  get(key: string): Promise<unknown>;
  set(key: string, value: string, ttlMs: number): Promise<unknown>;
  del(key: string): Promise<unknown>;
}

/** Keeps ciphertext in the app's `@nestjs/cache-manager`, if it has one. Its faults fail nothing. */
@Injectable()
export class ProfileCache implements OnModuleInit {
  private readonly logger = new Logger('Passkey');
  private cache?: Cache;

  constructor(
    private readonly moduleRef: ModuleRef,
    @Inject(AUTOFILL_SETTINGS) private readonly settings: AutofillSettings,
  ) {}

  onModuleInit(): void {
    try {
      this.cache = this.moduleRef.get<Cache>('CACHE_MANAGER', { strict: false });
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
    const found = await Promise.all([cache.get(writeKey(id)), cache.get(entryKey(id))]).catch(
      this.warn,
    );
    if (!found) return load();

    const [write, entry] = found;
    const mark = `${stamp}.${typeof write === 'string' ? write : ''}.`;
    if (typeof entry === 'string' && entry.startsWith(mark)) return entry.slice(mark.length);
    const sealed = await load();
    await cache.set(entryKey(id), mark + sealed, cacheTtlMs).catch(this.warn);
    return sealed;
  }

  async invalidate(id: string): Promise<void> {
    const { cache } = this;
    const { cacheTtlMs } = this.settings;
    if (!cache || !cacheTtlMs) return;
    await Promise.all([
      cache.set(writeKey(id), randomUUID(), 2 * cacheTtlMs),
      cache.del(entryKey(id)),
    ]).catch(this.warn);
  }

  private readonly warn = (error: unknown): undefined => {
    this.logger.warn(`The cache of autofill profiles failed: ${String(error)}`);
  };
}

const entryKey = (id: string) => `passkey:autofill:${id}`;
const writeKey = (id: string) => `${entryKey(id)}:write`;
