import type { Type } from '@nestjs/common';
import { isRecord } from '../request/json-values.js';
import { declaredOnModule } from '../third-party-internals/nest-metadata.js';

/**
 * Whether one of the modules in `imports` exports the class, either itself or by exporting another module
 * that does.
 */
export function isExportedBy(imports: readonly unknown[], type: Type, seen = new Set()): boolean {
  return imports.map(withoutForwardRef).some((module) => {
    if (seen.has(module)) return false;
    seen.add(module);
    const exported = listedUnder(module, 'exports').map(tokenOf);
    const reexportedModules = listedUnder(module, 'imports').filter((inner) =>
      exported.includes(tokenOf(inner)),
    );
    return exported.includes(type) || isExportedBy(reexportedModules, type, seen);
  });
}

function withoutForwardRef(entry: unknown): unknown {
  return isRecord(entry) && typeof entry.forwardRef === 'function'
    ? (entry.forwardRef as () => unknown)()
    : entry;
}

/**
 * An entry of `imports` or `exports` can be a dynamic module, a provider object or a class. This returns its
 * class or token.
 */
function tokenOf(entry: unknown): unknown {
  return isRecord(entry) ? (entry.module ?? entry.provide) : entry;
}

/**
 * A module's `imports` or `exports`: those from `@Module()`, and those that a dynamic module adds. For a
 * promise of a module the list is empty.
 */
function listedUnder(module: unknown, key: 'imports' | 'exports'): unknown[] {
  const type = tokenOf(module);
  const declared = typeof type === 'function' ? declaredOnModule(type, key) : [];
  const added = isRecord(module) ? module[key] : undefined;
  return [declared, added ?? []].flat().map(withoutForwardRef);
}
