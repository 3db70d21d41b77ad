import type { Type } from '@nestjs/common';
import { declaredOnModule } from '../library-internals/nest-metadata.js';
import { isRecord } from '../request/json-values.js';

/** Whether one of these entries of a module's `imports` exports the class, itself or from further modules. */
export function isExportedBy(imports: readonly unknown[], type: Type, seen = new Set()): boolean {
  return imports.map(withoutForwardRef).some((module) => {
    if (seen.has(module)) return false;
    seen.add(module);
    const exported = listOf(module, 'exports').map(tokenOf);
    const passedOn = listOf(module, 'imports').filter((inner) => exported.includes(tokenOf(inner)));
    return exported.includes(type) || isExportedBy(passedOn, type, seen);
  });
}

function withoutForwardRef(entry: unknown): unknown {
  return isRecord(entry) && typeof entry.forwardRef === 'function'
    ? (entry.forwardRef as () => unknown)()
    : entry;
}

/** The class of a dynamic module, the token of a provider, or else the entry itself. */
function tokenOf(entry: unknown): unknown {
  return isRecord(entry) ? (entry.module ?? entry.provide) : entry;
}

/** What `@Module()` lists under this key, and what a dynamic module adds. A promise of a module has none. */
function listOf(module: unknown, key: 'imports' | 'exports'): unknown[] {
  const type = tokenOf(module);
  const declared = typeof type === 'function' ? declaredOnModule(type, key) : [];
  const added = isRecord(module) ? module[key] : undefined;
  return [declared, added ?? []].flat().map(withoutForwardRef);
}
