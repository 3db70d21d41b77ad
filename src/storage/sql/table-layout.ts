import {
  tableName,
  TABLES,
  type ColumnDefinition,
  type TableKind,
} from '../tables/table-definitions.js';

/** What decides the names of the tables. */
export interface TableNaming {
  realm: string | undefined;
  tablePrefix: string | undefined;
}

export function fullTableName(kind: TableKind, { realm, tablePrefix = '' }: TableNaming): string {
  return tablePrefix + tableName(kind, realm);
}

/** The name and the columns of one table, and the conversion of its values. */
export class TableLayout<Row> {
  readonly name: string;
  readonly allFields: string[];
  readonly visibleFields: string[];
  private readonly columns: Record<string, ColumnDefinition>;

  /**
   * @param refersToUsers - Whether `user_id` is a foreign key to the app's users, as it is in tables that were
   * made for a TypeORM entity. It then holds each id exactly as the users' table does, with nothing escaped.
   */
  constructor(kind: TableKind, naming: TableNaming, refersToUsers: boolean) {
    const { columns } = TABLES[kind];
    this.name = fullTableName(kind, naming);
    this.columns = refersToUsers
      ? { ...columns, userId: { name: 'user_id', type: 'text' } }
      : columns;
    this.allFields = Object.keys(columns);
    this.visibleFields = this.allFields.filter((field) => !columns[field]?.isHidden);
  }

  get hasGeneratedId(): boolean {
    return this.column('id').type === 'int';
  }

  columnOf(field: string): string {
    return this.column(field).name;
  }

  toStored(field: string, value: unknown): unknown {
    const { type, format } = this.column(field);
    if (format) return format.to(value as never);
    // SQLite's driver refuses a boolean, and every database reads 1 and 0 as one.
    return type === 'boolean' || type === 'int' ? Number(value) : String(value);
  }

  /** The stored form of a row, by column name. It has only the fields that are columns and are defined. */
  toStoredRow(row: Partial<Row>): Record<string, unknown> {
    const stored: Record<string, unknown> = {};
    for (const field of this.allFields) {
      const value = row[field as keyof Row];
      if (value !== undefined) stored[this.columnOf(field)] = this.toStored(field, value);
    }
    return stored;
  }

  /** Reads the fields from a row of a result, in which their columns' names may begin with `aliasPrefix`. */
  toRow(stored: Record<string, string>, fields: string[], aliasPrefix = ''): Row {
    const row: Record<string, unknown> = {};
    for (const field of fields) {
      const column = this.column(field);
      row[field] = fromStored(column, stored[aliasPrefix + column.name] ?? '');
    }
    return row as Row;
  }

  private column(field: string): ColumnDefinition {
    const column = this.columns[field];
    if (!column) throw new RangeError(`${this.name} has no field ${field}.`);
    return column;
  }
}

function fromStored({ type, format }: ColumnDefinition, text: string): unknown {
  if (format) return format.from(text as never);
  // PostgreSQL writes true as "t", and the others as "1".
  if (type === 'boolean') return text === 't' || text === '1';
  return type === 'int' ? Number(text) : text;
}
