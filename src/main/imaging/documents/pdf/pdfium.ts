/** PDFium, as WebAssembly: its memory, and the callbacks through which it reads files and fonts. */
import { readFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { init, type WrappedPdfiumModule } from '@embedpdf/pdfium';
import { ZipleafError } from '../../../../shared/errors.ts';
import type { Font } from './font-file.ts';
import type { FontRequest } from './system-fonts.ts';

const SMALL_RESULT_BYTES = 32;
const COLLECTION_TABLE = 0x74746366;
const PITCH_FAMILY = { fixed: 0x01, roman: 0x10 };

/** The package's types for these refer to Emscripten's, which it does not install. */
interface Runtime {
  HEAPU8: Uint8Array;
  wasmExports: { malloc: (size: number) => number; free: (pointer: number) => void };
  addFunction: (callback: (...args: number[]) => unknown, signature: string) => number;
  UTF8ToString: (pointer: number) => string;
}

/** What PDFium needs from the document that it is working on. */
export interface Provider {
  /** The result is short if the bytes cannot be read. */
  read: (position: number, length: number) => Buffer;
  findFont: (request: FontRequest) => Font | undefined;
}

export class Pdfium {
  readonly api: WrappedPdfiumModule;
  provider: Provider | undefined;
  readonly #runtime: Runtime;
  readonly #getBlock: number;

  static async load(): Promise<Pdfium> {
    const path = createRequire(import.meta.url).resolve('@embedpdf/pdfium/pdfium.wasm');
    return new Pdfium(await init({ wasmBinary: await readFile(path) }));
  }

  private constructor(api: WrappedPdfiumModule) {
    this.api = api;
    this.#runtime = api.pdfium as unknown as Runtime;
    api.PDFiumExt_Init();
    api.FPDF_SetSystemFontInfo(this.#fontInfo());
    this.#getBlock = this.#callback('iiiii', (_file, position = 0, out = 0, length = 0) => {
      const bytes = this.provider?.read(position >>> 0, length);
      if (bytes?.length !== length) return 0;
      this.#runtime.HEAPU8.set(bytes, out);
      return 1;
    });
  }

  /** An FPDF_FILEACCESS for a file of this size. The caller frees it. */
  fileAccess(size: number): number {
    return this.#struct([size, this.#getBlock, 0]);
  }

  free(pointer: number): void {
    this.#runtime.wasmExports.free(pointer);
  }

  /** Gives `fill` some of PDFium's memory, and returns a copy of what it leaves there. */
  receive(size: number, fill: (pointer: number) => unknown): Buffer {
    const pointer = this.#allocate(size);
    try {
      // A call that fails writes nothing, and must not leave what was there before.
      this.#runtime.HEAPU8.fill(0, pointer, pointer + Math.min(size, SMALL_RESULT_BYTES));
      fill(pointer);
      return Buffer.from(this.#runtime.HEAPU8.subarray(pointer, pointer + size));
    } finally {
      this.free(pointer);
    }
  }

  /** For the functions that end in a buffer and its length, and return the length that they need. */
  bytes(get: (pointer: number, size: number) => number): Buffer {
    const size = get(0, 0);
    return this.receive(size, (pointer) => get(pointer, size));
  }

  text(
    get: (pointer: number, size: number) => number,
    encoding: BufferEncoding = 'utf16le',
  ): string {
    return this.bytes(get).toString(encoding).replaceAll('\0', '').trim();
  }

  floats(count: number, fill: (pointer: number) => unknown): number[] {
    const bytes = this.receive(4 * count, fill);
    return Array.from({ length: count }, (_, at) => bytes.readFloatLE(4 * at));
  }

  #allocate(size: number): number {
    const pointer = this.#runtime.wasmExports.malloc(size + 1) >>> 0;
    if (!pointer) throw new ZipleafError('too-large', { key: 'pdfMemory' });
    return pointer;
  }

  #struct(fields: readonly number[]): number {
    const pointer = this.#allocate(4 * fields.length);
    new Uint32Array(this.#runtime.HEAPU8.buffer, pointer, fields.length).set(fields);
    return pointer;
  }

  #callback(signature: string, callback: (...args: number[]) => unknown): number {
    return this.#runtime.addFunction(callback, signature);
  }

  /** An FPDF_SYSFONTINFO. A font's handle is its place in `fonts`, from 1. */
  #fontInfo(): number {
    const fonts: Font[] = [];
    const give = (bytes: Buffer, out: number, room: number): number => {
      if (out && room >= bytes.length) this.#runtime.HEAPU8.set(bytes, out);
      return bytes.length;
    };
    const mapFont = this.#callback(
      'iiiiiiii',
      (_info, weight = 0, isItalic = 0, charset = 0, pitchFamily = 0, name = 0) => {
        const isSerif = pitchFamily & PITCH_FAMILY.roman;
        const font = this.provider?.findFont({
          ...{ weight, charset, isItalic: Boolean(isItalic) },
          name: this.#runtime.UTF8ToString(name),
          style: pitchFamily & PITCH_FAMILY.fixed ? 'mono' : isSerif ? 'serif' : 'sans',
        });
        return font ? fonts.indexOf(font) + 1 || fonts.push(font) : 0;
      },
    );
    const getFontData = this.#callback('iiiiii', (_info, handle = 0, table, out = 0, room = 0) => {
      const font = fonts[handle - 1];
      if (!font || (table && !(table === COLLECTION_TABLE && font.offset))) return 0;
      // PDFium finds a font in a collection by how much smaller than the whole it is said to be.
      if (!out) return font.fileSize - (table ? 0 : font.offset);
      try {
        return give(readFileSync(font.path), out, room);
      } catch {
        return 0;
      }
    });
    // PDFium keeps the fonts that it has loaded by this name, so no two may share one.
    const getFaceName = this.#callback('iiiii', (_info, handle = 0, out = 0, room = 0) =>
      give(Buffer.from(`${fonts[handle - 1]?.family} ${handle}\0`), out, room),
    );
    const deleteFont = this.#callback('vii', () => undefined);
    const [version, unused] = [1, 0];
    return this.#struct([
      version,
      unused,
      unused,
      mapFont,
      unused,
      getFontData,
      getFaceName,
      unused,
      deleteFont,
    ]);
  }
}
