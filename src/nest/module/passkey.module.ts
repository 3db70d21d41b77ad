import { Module, type ConfigurableModuleAsyncOptions, type DynamicModule } from '@nestjs/common';
import type { ObjectLiteral } from '../../core/options/object-literal.js';
import { invalid } from '../../core/options/readers.js';
import { typeOrmWiring } from '../../storage/typeorm/typeorm-wiring.js';
import { BasePasskeyModule } from './base-module.js';
import { defineModule, splitter } from './module-definition.js';
import type { PasskeyOptions, PasskeyStructureOptions } from './options.js';

/** The options of `PasskeyModule.forRoot`. */
export type PasskeyModuleOptions<User extends object = ObjectLiteral> = PasskeyOptions<User> &
  PasskeyStructureOptions<User>;
/** The options of `PasskeyModule.forRootAsync`. */
export type PasskeyModuleAsyncOptions<User extends object = ObjectLiteral> =
  ConfigurableModuleAsyncOptions<PasskeyOptions<User>> & PasskeyStructureOptions<User>;

/**
 * Adds passkeys to an app: the routes, the services, and what `PasskeyGuard` needs. Import it in your root
 * module, once for each realm.
 *
 * @example
 * ```ts
 * PasskeyModule.forRoot({
 *   relyingParty: { name: 'Acme', origins: ['https://acme.example'] },
 *   secret: process.env.PASSKEY_SECRET,
 *   users: User,
 *   authGuards: [JwtAuthGuard],
 * });
 * ```
 */
@Module({})
export class PasskeyModule extends BasePasskeyModule {
  /** Write `forRoot<User>(…)` to give the options' functions the type of your user. */
  static forRoot<User extends object = ObjectLiteral>(
    options: PasskeyModuleOptions<NoInfer<User>>,
  ): DynamicModule {
    return defineModule(PasskeyModule, splitter.forRoot(withoutStorage(options)), typeOrmWiring);
  }

  /**
   * Like `forRoot`, with settings that come from a factory.
   *
   * @example
   * ```ts
   * PasskeyModule.forRootAsync<User>({
   *   users: User,
   *   inject: [ConfigService],
   *   useFactory: (config: ConfigService) => ({
   *     relyingParty: { origins: [config.getOrThrow<string>('ORIGIN')] },
   *     secret: config.get<string>('PASSKEY_SECRET'),
   *   }),
   * });
   * ```
   */
  static forRootAsync<User extends object = ObjectLiteral>(
    options: PasskeyModuleAsyncOptions<NoInfer<User>>,
  ): DynamicModule {
    return defineModule(
      PasskeyModule,
      splitter.forRootAsync(withoutStorage(options)),
      typeOrmWiring,
    );
  }
}

function withoutStorage<Options extends object>(options: Options): Options {
  if ('storage' in options) invalid('storage', "needs the PasskeyModule of 'nestjs-passkey/sql'");
  return options;
}
