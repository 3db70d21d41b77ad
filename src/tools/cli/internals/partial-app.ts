import type { Type, VersioningOptions } from '@nestjs/common';
import {
  ApplicationConfig,
  MetadataScanner,
  ModuleRef,
  NestApplicationContext,
  NestContainer,
} from '@nestjs/core';
import { Injector } from '@nestjs/core/injector/injector.js';
import type { InstanceWrapper } from '@nestjs/core/injector/instance-wrapper.js';
import type { Module } from '@nestjs/core/injector/module.js';
import { NoopGraphInspector } from '@nestjs/core/inspector/noop-graph-inspector.js';
import { DependenciesScanner } from '@nestjs/core/scanner.js';

/**
 * An app of which only some providers exist. `NestFactory` always makes all of them, and their constructors and hooks
 * start queue workers, cron jobs and consumers. So this class takes the steps of `createApplicationContext` itself.
 */
export class PartialApp {
  private readonly injector = new Injector();
  private readonly built = new Set<InstanceWrapper>();
  private context?: NestApplicationContext;

  private constructor(private readonly container: NestContainer) {}

  /** Reads the app's modules, and makes no instance yet. */
  static async scan(app: {
    module: Type;
    globalPrefix?: string;
    versioning?: VersioningOptions;
  }): Promise<PartialApp> {
    const config = new ApplicationConfig();
    if (app.globalPrefix) config.setGlobalPrefix(app.globalPrefix);
    if (app.versioning) config.enableVersioning(app.versioning);
    const container = new NestContainer(config);
    container.setHttpAdapter(null);
    const scanner = new DependenciesScanner(
      container,
      new MetadataScanner(),
      NoopGraphInspector,
      config,
    );
    await scanner.scan(app.module);
    return new PartialApp(container);
  }

  get modules(): Module[] {
    return [...this.container.getModules().values()];
  }

  moduleRefOf(module: Module): ModuleRef {
    return module.getProviderByKey<ModuleRef>(ModuleRef).instance;
  }

  /** Makes these providers and all that they inject, and calls their start-up hooks. */
  async start(wanted: InstanceWrapper[]): Promise<void> {
    for (const { providers } of this.modules)
      for (const provider of providers.values()) this.injector.loadPrototype(provider, providers);
    await this.build(wanted);
    await this.build(this.modulesThatCloseConnections());
    for (const module of this.modules) this.removeUnbuilt(module);
    this.context = new NestApplicationContext(this.container, undefined, this.modules[0]);
    await this.context.init();
  }

  async close(): Promise<void> {
    await this.context?.close();
  }

  /** Nest does not make what a provider injects through `forwardRef`, so this follows the dependencies too. */
  private async build(providers: InstanceWrapper[]): Promise<void> {
    const added = [...new Set(providers)].filter((provider) => !this.built.has(provider));
    if (added.length === 0) return;
    for (const provider of added) this.built.add(provider);
    await Promise.all(
      added.map(async (provider) => {
        if (provider.host) await this.injector.loadProvider(provider, provider.host);
      }),
    );
    await this.build(added.flatMap(dependenciesOf));
  }

  /** TypeORM's module class closes the DataSource. A DataSource that nothing has needed stays unopened. */
  private modulesThatCloseConnections(): InstanceWrapper[] {
    return this.modules
      .filter(({ name }) => name === 'TypeOrmCoreModule')
      .filter(({ providers }) => [...providers.values()].some((each) => this.built.has(each)))
      .flatMap(({ providers, metatype }) => providers.get(metatype) ?? []);
  }

  /** Nest would otherwise call the hooks of the empty objects that stand for these. */
  private removeUnbuilt(module: Module): void {
    module.controllers.clear();
    module.injectables.clear();
    for (const [token, provider] of module.providers) {
      if (this.built.has(provider) || token === ModuleRef) continue;
      // Nest takes the first provider for the module's own class, so that one must stay.
      if (token === module.metatype) provider.instance = null;
      else module.providers.delete(token);
    }
  }
}

/** Nest records these as it makes the provider. A list is missing if it would be empty. */
function dependenciesOf(provider: InstanceWrapper): InstanceWrapper[] {
  const parameters = provider.getCtorMetadata() as InstanceWrapper[] | undefined;
  const properties = provider.getPropertiesMetadata() as { wrapper: InstanceWrapper }[] | undefined;
  // An optional dependency that the app lacks leaves a gap.
  return [...(parameters ?? []), ...(properties ?? []).map(({ wrapper }) => wrapper)].filter(
    Boolean,
  );
}
