import { Injectable, Logger, type OnModuleInit } from '@nestjs/common';
import { ModulesContainer } from '@nestjs/core';
import type { PasskeyErrorCode } from '../errors/error-codes.js';
import type { Ceremony } from '../errors/passkey.error.js';
import type { Attestation } from '../webauthn/webauthn.types.js';

/** A passkey, as events show it: a copy, without key material. */
export interface PasskeySummary {
  id: number;
  credentialId: string;
  label: string;
  enabled: boolean;
  aaguid: string;
  provider: string | null;
  backedUp: boolean;
  attestation: Attestation;
}

interface PasskeyEvent {
  rpId: string;
  userId: string;
  passkey: PasskeySummary;
}

interface CeremonyEvent {
  rpId: string;
  /** The client's address, where the call had a request. */
  ip?: string;
}

/** Each event's payload, by name. */
export interface PasskeyEventMap {
  'passkey.options_issued': CeremonyEvent & { ceremony: Ceremony; userId?: string };
  'passkey.registered': CeremonyEvent & PasskeyEvent;
  'passkey.registration_failed': CeremonyEvent & { code: PasskeyErrorCode; userId: string };
  'passkey.logged_in': CeremonyEvent & PasskeyEvent & { userVerified: boolean };
  'passkey.verified': CeremonyEvent & PasskeyEvent & { userVerified: boolean };
  /** It names a user and a passkey only if the signature was right. */
  'passkey.authentication_failed': CeremonyEvent &
    Partial<PasskeyEvent> & { code: PasskeyErrorCode };
  'passkey.renamed': PasskeyEvent;
  'passkey.enabled': PasskeyEvent;
  'passkey.disabled': PasskeyEvent;
  'passkey.removed': PasskeyEvent;
  'passkey.clone_suspected': PasskeyEvent & {
    storedCounter: number;
    counter: number;
    /** The challenge is older than the last use, so two honest answers may have crossed. */
    mayBeReordered: boolean;
    /** What the module did: let the ceremony go on, refused it, or also disabled the passkey. */
    action: 'report' | 'reject' | 'disable';
  };
}

type Name = keyof PasskeyEventMap;

/** Subscribes to the module's events, with or without `@nestjs/event-emitter`. */
export abstract class PasskeyEvents {
  /** Gives the function that unsubscribes. A listener is not awaited, and its errors are logged. */
  abstract on<N extends Name>(
    name: N,
    listener: (event: PasskeyEventMap[N]) => unknown,
  ): () => void;
}

/** The part of a payload that says which passkey it is about. */
export function passkeyEventFields(
  passkey: PasskeySummary & { rpId: string; userId: string | number },
): PasskeyEvent {
  const { id, credentialId, label, enabled, aaguid, provider, backedUp } = passkey;
  const attestation = { ...passkey.attestation, trustPath: [...passkey.attestation.trustPath] };
  return {
    rpId: passkey.rpId,
    userId: String(passkey.userId),
    passkey: { id, credentialId, label, enabled, aaguid, provider, backedUp, attestation },
  };
}

interface AppEmitter {
  emitAsync(name: string, event: unknown): Promise<unknown>;
}

function isAppEmitter(instance: unknown): instance is AppEmitter {
  return typeof (instance as Partial<AppEmitter> | null | undefined)?.emitAsync === 'function';
}

@Injectable()
export class EventBus implements PasskeyEvents, OnModuleInit {
  private readonly logger = new Logger('Passkey');
  private readonly subscriptions = new Set<{ name: Name; listener: (event: never) => unknown }>();
  private appEmitter?: AppEmitter;

  constructor(private readonly modules: ModulesContainer) {}

  /** Looked up, not imported, so that the package loads without `@nestjs/event-emitter`. */
  onModuleInit(): void {
    this.appEmitter = [...this.modules.values()]
      .filter(({ name }) => name === 'EventEmitterModule')
      .flatMap(({ providers }) => [...providers.values()].map(({ instance }): unknown => instance))
      .find(isAppEmitter);
  }

  on<N extends Name>(name: N, listener: (event: PasskeyEventMap[N]) => unknown): () => void {
    const subscription = { name, listener };
    this.subscriptions.add(subscription);
    return () => void this.subscriptions.delete(subscription);
  }

  /** For a hot path, to spare itself a payload that nobody would get. */
  get hasListeners(): boolean {
    return this.subscriptions.size > 0 || !!this.appEmitter;
  }

  emit<N extends Name>(name: N, event: PasskeyEventMap[N]): void {
    for (const subscription of [...this.subscriptions]) {
      if (subscription.name === name)
        void this.deliver(name, () => subscription.listener(event as never));
    }
    if (this.appEmitter) void this.deliver(name, () => this.appEmitter?.emitAsync(name, event));
  }

  private async deliver(name: Name, call: () => unknown): Promise<void> {
    try {
      await call();
    } catch (error) {
      this.logger.error(
        `A listener of ${name} failed.`,
        error instanceof Error ? error.stack : undefined,
      );
    }
  }
}
