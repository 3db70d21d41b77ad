import type { Tree } from '@angular-devkit/schematics';

/**
 * A file of lines, such as `.env`, to which ASCII text can be added. Every byte that was in it stays the same,
 * whether it is in UTF-8, in a Windows code page, or in the UTF-16 that Windows PowerShell writes.
 */
export class TextFile {
  private constructor(
    /** The text, in which a character outside ASCII may be split into its bytes. */
    readonly text: string,
    private readonly encoding: 'latin1' | 'utf16le',
  ) {}

  /** A missing file counts as empty. Returns `undefined` for a folder, and for any other encoding. */
  static read(tree: Tree, path: string): TextFile | undefined {
    if (tree.root.subdirs.some((name) => name === path)) return undefined;
    const bytes = tree.read(path) ?? Buffer.alloc(0);
    const isUtf16 = bytes[0] === 0xff && bytes[1] === 0xfe && bytes.length % 2 === 0;
    const encoding = isUtf16 ? 'utf16le' : 'latin1';
    const text = bytes.toString(encoding);
    return text.includes('\0') ? undefined : new TextFile(text, encoding);
  }

  get isUtf16(): boolean {
    return this.encoding === 'utf16le';
  }

  /** The text as a program reads it, without a byte-order mark. */
  get decoded(): string {
    return new TextDecoder(this.isUtf16 ? 'utf-16le' : 'utf-8').decode(this.bytes);
  }

  private get bytes(): Buffer {
    return Buffer.from(this.text, this.encoding);
  }

  withText(text: string): TextFile {
    return new TextFile(text, this.encoding);
  }

  withLine(line: string): TextFile {
    const lineEnd = /\r\n?|\n/.exec(this.text)?.[0] ?? '\n';
    const lastLineIsOpen = /[^\r\n]$/.test(this.decoded);
    return this.withText(this.text + (lastLineIsOpen ? lineEnd : '') + line + lineEnd);
  }

  write(tree: Tree, path: string): void {
    if (!tree.exists(path)) tree.create(path, this.bytes);
    else if (!tree.read(path)?.equals(this.bytes)) tree.overwrite(path, this.bytes);
  }
}
