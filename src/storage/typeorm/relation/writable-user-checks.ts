import type { DataSource, EntityMetadata, ObjectLiteral } from 'typeorm';
import { setupError } from '../../../core/errors/setup-error.js';
import type { ColumnMetadata } from '../database/dialect.js';
import { describeUserEntity, nameColumnPathOf, type RealmUserEntity } from './user-entity.js';

/**
 * Stops start-up if sign-up could not work with this entity. `hasSignUpClass` says that the app creates the
 * user itself, and so fills the other columns.
 */
export function assertEntityAllowsSignUp(
  dataSource: DataSource,
  fields: RealmUserEntity,
  hasSignUpClass: boolean,
): void {
  const metadata = dataSource.getMetadata(fields.entity);
  const { emailColumn } = describeUserEntity(dataSource, fields);
  assertEmailIsUnique('signUp', emailColumn, metadata);
  if (hasSignUpClass) return;

  const blankUser = metadata.create() as ObjectLiteral;
  const unfilled = metadata.columns.filter((column) => {
    if (column === emailColumn) return false;
    // The name is optional and may repeat, so it cannot fill a unique column.
    if (column.propertyPath === nameColumnPathOf(fields)) return isUnique(column, metadata);
    return needsValue(column) && column.getEntityValue(blankUser) === undefined;
  });
  if (unfilled.length > 0)
    throw setupError(
      `signUp: true sets only the email and the name, but ${metadata.name} also needs a value for ${unfilled.map(({ propertyPath }) => propertyPath).join(', ')}. ` +
        'Give signUp a class that implements PasskeySignUp, and create the user in its create({ email, name }, manager).',
    );
}

/** Stops start-up if a change of email could not work with this entity. */
export function assertEntityAllowsNewEmails(dataSource: DataSource, fields: RealmUserEntity): void {
  const metadata = dataSource.getMetadata(fields.entity);
  const { emailColumn } = describeUserEntity(dataSource, fields);
  if (emailColumn.isPrimary)
    throw setupError(
      `changeEmail cannot change ${metadata.name}.${fields.email}, because that is the user's id.`,
    );
  assertEmailIsUnique('changeEmail', emailColumn, metadata);
}

/** Without the index, two users at the same moment could both find an email free. */
function assertEmailIsUnique(option: string, email: ColumnMetadata, metadata: EntityMetadata) {
  if (!isUnique(email, metadata))
    throw setupError(
      `${option} needs a unique index on ${metadata.name}.${email.propertyPath}. Declare it with @Column({ unique: true }), and make sure that the database has it.`,
    );
}

function isUnique(
  column: ColumnMetadata,
  { uniques, indices, primaryColumns }: EntityMetadata,
): boolean {
  const uniqueKeys = [
    ...uniques,
    ...indices.filter((index) => index.isUnique),
    { columns: primaryColumns },
  ];
  return uniqueKeys.some(({ columns }) => columns.length === 1 && columns[0] === column);
}

/** Whether an INSERT fails if the column has no value. */
function needsValue(column: ColumnMetadata): boolean {
  const isFilledForUs =
    column.default !== undefined ||
    column.isGenerated ||
    !!column.asExpression ||
    column.isCreateDate ||
    column.isUpdateDate ||
    column.isVersion ||
    column.isDiscriminator;
  return column.isInsert && !column.isVirtualProperty && !column.isNullable && !isFilledForUs;
}
