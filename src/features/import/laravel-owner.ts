import { invalid, text } from '../../core/options/readers.js';
import { id } from './columns.js';
import type { Row } from './row.js';

/** The options for a Laravel table that can hold the passkeys of several models, such as users and admins. */
export interface LaravelOptions {
  /**
   * The model whose passkeys you are importing, as the table's `…_type` column names it. A row of another
   * model is refused, because admin 7 is not user 7.
   * @default `App\Models\User`, `App\User`, `user` or `users`
   */
  ownerType?: string;
}

const USUAL_USER_TYPES = ['App\\Models\\User', 'App\\User', 'user', 'users'];

/** Reads the owner's id from the columns `<relation>_id` and `<relation>_type`. */
export function polymorphicOwner(
  row: Row,
  relation: string,
  { ownerType }: LaravelOptions,
): string | number {
  const ownerId = row.required(`${relation}_id`, id);
  const type = row.required(`${relation}_type`, text);
  const accepted = ownerType === undefined ? USUAL_USER_TYPES : [text(ownerType, 'ownerType')];
  if (!accepted.includes(type)) {
    invalid(
      `row.${relation}_type`,
      `is ${type}, not ${ownerType ?? 'the usual user model'}. If you are importing that model's passkeys, pass it as ownerType`,
    );
  }
  return ownerId;
}
