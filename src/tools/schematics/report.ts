import type { SchematicContext } from '@angular-devkit/schematics';

/** Collects what the schematic has to tell the developer, and prints it at the end. */
export class Report {
  private readonly tasks: string[] = [];
  private readonly notes: string[] = [];

  /** Adds something that the developer must do before passkeys work. */
  task(text: string, code?: string): void {
    this.tasks.push(withCode(text, code));
  }

  note(text: string, code?: string): void {
    this.notes.push(withCode(text, code));
  }

  print(logger: SchematicContext['logger']): void {
    const tasks = this.tasks.map((task, index) => `${index + 1}. ${task}`);
    if (tasks.length > 0) logger.warn(`Before you start the app:\n\n${tasks.join('\n\n')}\n`);
    for (const note of this.notes) logger.info(`${note}\n`);
  }
}

function withCode(text: string, code?: string): string {
  return code ? `${text}\n\n${code.trimEnd().replace(/^(?=.)/gm, '    ')}` : text;
}
