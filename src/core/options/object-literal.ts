import type { PlainLiteralObject } from '@nestjs/common';

/** An object of the app, such as its user. The module does not know its fields, so any field may be read. */
export type ObjectLiteral = PlainLiteralObject;
