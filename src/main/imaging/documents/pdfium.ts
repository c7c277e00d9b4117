/** PDFium's C interface. The package's own classes reach neither text boxes nor the outline. */
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { PDFiumModule } from '@hyzyla/pdfium';
import { passwordError, ZipleafError } from '../../../shared/errors.ts';
import { type EntryBytes, readEntry } from '../../containers/read.ts';

const PASSWORD_ERROR = 4;
const SMALL_RESULT_BYTES = 16;

interface Module {
  HEAPU8: Uint8Array;
  wasmExports: { malloc: (size: number) => number; free: (pointer: number) => void };
  [name: `_FPDF${string}`]: (...args: number[]) => number;
}

export class Pdf {
  readonly #module: Module;
  readonly document: number;

  constructor(module: Module, bytes: Buffer, password: string | undefined) {
    this.#module = module;
    this.call('_InitLibrary');
    const secret = password ? this.#copyIn(Buffer.from(`${password}\0`)) : 0;
    this.document = this.call('_LoadMemDocument', this.#copyIn(bytes), bytes.length, secret);
    if (this.document) return;
    if (this.call('_GetLastError') === PASSWORD_ERROR) throw passwordError(password);
    throw new ZipleafError('damaged', 'the PDF cannot be read');
  }

  /** Calls the function whose name is FPDF and then `name`. */
  call(name: string, ...args: number[]): number {
    const target = this.#module[`_FPDF${name}`];
    if (!target) throw new Error(`PDFium has no FPDF${name}`);
    return target(...args);
  }

  /** Gives `fill` some of PDFium's memory, and returns a copy of what it leaves there. */
  receive(size: number, fill: (pointer: number) => unknown): Buffer {
    const pointer = this.#allocate(size);
    try {
      // A call that fails writes nothing, and must not leave what was there before.
      this.#module.HEAPU8.fill(0, pointer, pointer + Math.min(size, SMALL_RESULT_BYTES));
      fill(pointer);
      return Buffer.from(this.#module.HEAPU8.subarray(pointer, pointer + size));
    } finally {
      this.#module.wasmExports.free(pointer);
    }
  }

  /** For the functions that end in a buffer and its length, and give UTF-16. */
  text(name: string, ...args: number[]): string {
    const size = this.call(name, ...args, 0, 0);
    const bytes = this.receive(size, (pointer) => this.call(name, ...args, pointer, size));
    return bytes.toString('utf16le').replaceAll('\0', '').trim();
  }

  metadata(key: string): string {
    return this.text('_GetMetaText', this.document, this.#copyIn(Buffer.from(`${key}\0`)));
  }

  withPage<T>(index: number, use: (page: number) => T): T {
    const page = this.call('_LoadPage', this.document, index);
    if (!page) throw new ZipleafError('damaged', 'the page cannot be read');
    try {
      return use(page);
    } finally {
      this.call('_ClosePage', page);
    }
  }

  #allocate(size: number): number {
    const pointer = this.#module.wasmExports.malloc(size + 1) >>> 0;
    if (!pointer) throw new ZipleafError('too-large', "it is past the limit of PDFium's 2 GiB");
    return pointer;
  }

  #copyIn(bytes: Buffer): number {
    const pointer = this.#allocate(bytes.length);
    this.#module.HEAPU8.set(bytes, pointer);
    return pointer;
  }
}

export async function openPdf(source: EntryBytes, password: string | undefined): Promise<Pdf> {
  const wasm = await readFile(createRequire(import.meta.url).resolve('@hyzyla/pdfium/pdfium.wasm'));
  const module = await (PDFiumModule as unknown as (options: object) => Promise<Module>)({
    wasmBinary: wasm,
  });
  return new Pdf(module, await readEntry(source), password);
}
