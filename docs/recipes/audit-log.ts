import { Injectable, type OnApplicationShutdown, type OnModuleInit } from '@nestjs/common';
import { PasskeyEvents, type PasskeyEventMap } from 'nestjs-passkey';
import { Column, DataSource, Entity, Index, PrimaryGeneratedColumn } from 'typeorm';

/** `passkey.options_issued` is left out, because any page view causes one. */
const AUDITED_EVENTS = [
  'passkey.signed_up',
  'passkey.sign_up_failed',
  'passkey.registered',
  'passkey.registration_failed',
  'passkey.logged_in',
  'passkey.verified',
  'passkey.authentication_failed',
  'passkey.clone_suspected',
  'passkey.logged_out',
  'passkey.session_ended',
  'passkey.device_trusted',
  'passkey.renamed',
  'passkey.enabled',
  'passkey.disabled',
  'passkey.removed',
  'passkey.recovery_requested',
  'passkey.recovery_code_refused',
  'passkey.recovery_codes_created',
  'passkey.recovered',
  'passkey.locked_down',
  'passkey.email_change_requested',
  'passkey.email_changed',
  'passkey.account_deleted',
] as const;

type AuditedEvent = (typeof AUDITED_EVENTS)[number];

/** It has no foreign keys, so that an entry outlasts the user and the passkey. */
@Entity('audit_entries')
export class AuditEntry {
  @PrimaryGeneratedColumn()
  id!: number;

  @Index()
  @Column()
  at!: Date;

  @Column({ length: 64 })
  event!: string;

  @Column()
  rpId!: string;

  @Index()
  @Column('varchar', { nullable: true })
  userId!: string | null;

  @Column('int', { nullable: true })
  passkeyId!: number | null;

  /** The error code of a refusal, how an account was recovered, or what was done about a clone. */
  @Column('varchar', { length: 64, nullable: true })
  detail!: string | null;

  @Column('varchar', { length: 64, nullable: true })
  ip!: string | null;
}

/** Writes a row for each event. Add it to a module's providers, and `AuditEntry` to your entities. */
@Injectable()
export class AuditLog implements OnModuleInit, OnApplicationShutdown {
  private readonly unfinishedWrites = new Set<Promise<unknown>>();

  constructor(
    private readonly events: PasskeyEvents,
    private readonly dataSource: DataSource,
  ) {}

  onModuleInit(): void {
    for (const name of AUDITED_EVENTS) this.events.on(name, (event) => this.write(name, event));
  }

  /**
   * The module does not wait for its listeners, so this waits for the last rows. Nest calls it after the last
   * request has ended, and before TypeORM closes the database.
   */
  async onApplicationShutdown(): Promise<void> {
    await Promise.allSettled(this.unfinishedWrites);
  }

  private write(name: AuditedEvent, event: PasskeyEventMap[AuditedEvent]): Promise<unknown> {
    const write = this.dataSource.getRepository(AuditEntry).insert({
      at: new Date(),
      event: name,
      rpId: event.rpId,
      userId: 'userId' in event ? event.userId : null,
      passkeyId: 'passkey' in event ? event.passkey?.id : null,
      detail: detailOf(event),
      // Behind a proxy, the address comes from a header. An odd one must not make the insert fail.
      ip: 'ip' in event ? event.ip?.replace(/[^\w.:]/g, '?').slice(0, 64) : null,
    });
    this.unfinishedWrites.add(write);
    return write.finally(() => this.unfinishedWrites.delete(write));
  }
}

function detailOf(event: PasskeyEventMap[AuditedEvent]): string | null {
  if ('code' in event) return event.code;
  if ('method' in event) return event.method;
  return 'action' in event ? event.action : null;
}
