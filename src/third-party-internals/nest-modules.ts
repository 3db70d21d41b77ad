import type { Type } from '@nestjs/common';
import type { ModulesContainer } from '@nestjs/core';

/**
 * The names of the global modules that export a class. Nest does not document the entries of
 * `ModulesContainer`.
 */
export function globalModulesExporting(type: Type, modules: ModulesContainer): string[] {
  return [...modules.values()]
    .filter(({ isGlobal, exports }) => isGlobal && exports.has(type))
    .map(({ name }) => name);
}
