/** Runs 7-Zip's WebAssembly build on files that we feed it. It is given no access to the disk. */
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { setFlagsFromString } from 'node:v8';
import type { SevenZipModuleFactory, SevenZipModuleOptions } from '7z-wasm';
import { baseName } from '../../../shared/files/names.ts';
import type { NamedSpan } from '../container.ts';
import { diskError } from '../disk-error.ts';
import { readSpanSync, within } from '../span.ts';

const load = createRequire(import.meta.url);

/** How many bytes of a function V8 runs before it optimises it. A module keeps the one it began with. */
const TIERING_BUDGET = { usual: 13_000_000, raised: 200_000_000 };

/**
 * V8 would spend 200 ms and more on optimising code that each run passes through only briefly. The
 * decompressors still exhaust the raised budget early on. Electron's flags are left alone.
 */
function compile(bytes: Uint8Array<ArrayBuffer>): WebAssembly.Module {
  if (process.versions.electron) return new WebAssembly.Module(bytes);
  setFlagsFromString(`--wasm-tiering-budget=${TIERING_BUDGET.raised}`);
  try {
    return new WebAssembly.Module(bytes);
  } finally {
    setFlagsFromString(`--wasm-tiering-budget=${TIERING_BUDGET.usual}`);
  }
}

/** Compiled once, so that the code that V8 has optimised in one run serves the next. */
const wasm = compile(readFileSync(load.resolve('7z-wasm/7zz.wasm')));

const OUTPUT_FOLDER = '/out/';
const NAMES_FILE = '/names';
/** Emscripten's ENOSPC, which makes 7-Zip give up. */
const NO_SPACE = 51;
/** Its EIO. */
const READ_ERROR = 29;
const NEWLINE = 10;

export interface InputFile {
  name: string;
  size: number;
  read: (position: number, length: number) => Buffer;
}

export interface Run {
  /** The archive first, then any other parts. */
  files: InputFile[];
  password?: string;
  /** Limits the command to these files. One character a byte, as they are listed. */
  names?: readonly string[];
  onFile?: (baseName: string) => void;
  /** Returns whether to go on. The bytes are valid only during the call. */
  onBytes?: (bytes: Uint8Array) => boolean;
}

interface Stream {
  path: string;
}
type Transfer = (
  stream: Stream,
  heap: Int8Array,
  offset: number,
  length: number,
  position: number,
) => number;

/** The part of Emscripten's file system that is replaced here, which its own types leave out. */
interface FileSystem {
  mkdir: (path: string) => void;
  create: (path: string) => { usedBytes: number; stream_ops: { read: Transfer } };
  open: (path: string, ...rest: unknown[]) => Stream;
  write: (...args: [...Parameters<Transfer>, canOwn?: boolean]) => number;
  ErrnoError: new (code: number) => Error;
}

/** Emscripten's hook for a module that is already compiled, which the types leave out too. */
interface Instantiation {
  instantiateWasm: (
    imports: WebAssembly.Imports,
    onReady: (instance: WebAssembly.Instance) => void,
  ) => void;
}

export function inputFiles(parts: readonly NamedSpan[], read = readSpanSync): InputFile[] {
  return parts.map(({ name, span }) => ({
    name: baseName(name),
    size: span.size,
    read: (position, length) => read(within(span, position, length)),
  }));
}

function connect(fs: FileSystem, { files, onFile, onBytes }: Run, readErrors: unknown[]): void {
  fs.mkdir('/in');
  for (const { name, size, read } of files) {
    const node = fs.create(`/in/${name}`);
    node.usedBytes = size;
    node.stream_ops = {
      ...node.stream_ops,
      read(_stream, heap, offset, length, position) {
        try {
          const bytes = read(position, length);
          heap.set(new Int8Array(bytes.buffer, bytes.byteOffset, bytes.length), offset);
          return bytes.length;
        } catch (error) {
          readErrors.push(error);
          throw new fs.ErrnoError(READ_ERROR);
        }
      },
    };
  }
  const { open, write } = fs;
  fs.open = (path, ...rest) => {
    const stream = open(path, ...rest);
    if (stream.path.startsWith(OUTPUT_FOLDER)) onFile?.(stream.path.slice(OUTPUT_FOLDER.length));
    return stream;
  };
  fs.write = (stream, heap, offset, length, ...rest) => {
    if (!stream.path.startsWith(OUTPUT_FOLDER)) return write(stream, heap, offset, length, ...rest);
    if (onBytes?.(new Uint8Array(heap.buffer, offset, length))) return length;
    throw new fs.ErrnoError(NO_SPACE);
  };
}

/** The command is 7-Zip's, with its switches. `lines` hold one character a byte. */
export async function runSevenZip(
  [verb = '', ...rest]: string[],
  run: Run,
): Promise<{ lines: string[]; errors: string }> {
  const [lines, errors]: [string[], string[]] = [[], []];
  const line: number[] = [];
  const options: Partial<SevenZipModuleOptions> & Instantiation = {
    instantiateWasm(imports, onReady) {
      onReady(new WebAssembly.Instance(wasm, imports));
    },
    stdout: (byte) =>
      byte === NEWLINE
        ? lines.push(Buffer.from(line.splice(0)).toString('latin1'))
        : line.push(byte),
    printErr: (line) => errors.push(line),
  };
  const sevenZip = await (load('7z-wasm') as SevenZipModuleFactory)(options);
  const readErrors: unknown[] = [];
  connect(sevenZip.FS as unknown as FileSystem, run, readErrors);

  // With no password at all it would prompt. It also sets the process's exit status as its own.
  const switches = [`-p${run.password || '?'}`, '-y', '-bd', '-spd', `-o${OUTPUT_FOLDER}`];
  if (run.names) {
    // Quotes keep the spaces at a name's ends. This code page passes on bytes that are not UTF-8.
    const list = run.names.map((name) => `"${name}"\n`).join('');
    sevenZip.FS.writeFile(NAMES_FILE, Buffer.from(list, 'latin1'));
    switches.push('-scsWIN', `-i@${NAMES_FILE}`);
  }
  const { exitCode } = process;
  try {
    sevenZip.callMain([verb, ...switches, `/in/${run.files[0]?.name}`, ...rest]);
  } catch (error) {
    errors.push(error instanceof Error ? error.message : '7-Zip gave up');
  }
  process.exitCode = exitCode;
  // 7-Zip would blame the archive.
  if (readErrors.length > 0) throw diskError(readErrors[0]);
  return { lines, errors: errors.join('\n') };
}
