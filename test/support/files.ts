/** Builds folders and archives from `{ name: content }`, or a list of such pairs. */
import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import tarStream from 'tar-stream';
import yauzl from 'yauzl';
import yazl from 'yazl';
import { discard } from '../../src/main/containers/disk-writes.ts';

export async function resolved(files) {
  const pairs = Array.isArray(files) ? files : Object.entries(files);
  return Promise.all(pairs.map(async ([name, content]) => [name, Buffer.from(await content)]));
}

export async function zip(files, { compress = true, zip64 = false, streamed = false } = {}) {
  const archive = new yazl.ZipFile();
  for (const [name, bytes] of await resolved(files)) {
    const options = { compress, forceZip64Format: zip64 };
    if (streamed) archive.addReadStream(Readable.from(bytes), name, options);
    else archive.addBuffer(bytes, name, options);
  }
  archive.end({ forceZip64Format: zip64 });
  return buffer(archive.outputStream);
}

export async function tar(files) {
  const archive = tarStream.pack();
  for (const [name, bytes] of await resolved(files)) archive.entry({ name }, bytes);
  archive.finalize();
  return buffer(archive);
}

/** Replaces every occurrence of some bytes with as many others, to make what no writer would. */
export function patched(bytes, from, to) {
  return Buffer.from(bytes.toString('latin1').replaceAll(from, to), 'latin1');
}

export function createWorkspace() {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'zipleaf-test-')));
  const path = (...parts) => join(root, 'files', ...parts);
  const file = async (name, content) => {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), await content);
    return path(name);
  };
  const folder = async (name, files) => {
    mkdirSync(path(name), { recursive: true });
    for (const [inner, bytes] of await resolved(files)) await file(join(name, inner), bytes);
    return path(name);
  };
  mkdirSync(path());
  /** Run first, because Windows deletes nothing that a process is using. */
  const beforeRemoval = [];
  const remove = async () => {
    for (const stop of beforeRemoval) await stop();
    await discard(root);
  };
  return { root, home: join(root, 'home'), path, file, folder, beforeRemoval, remove };
}

export type Workspace = ReturnType<typeof createWorkspace>;

/** A flat folder as `{ name: text or bytes }`. */
export function contentsOf(folder, encoding?) {
  return Object.fromEntries(
    readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), encoding)]),
  );
}

/** The same for a ZIP, read by yauzl alone. */
export async function unzipped(path, encoding?) {
  const [archive, files] = [await yauzl.openPromise(path), {}];
  for await (const entry of archive.eachEntry()) {
    const bytes = await buffer(await archive.openReadStreamPromise(entry));
    files[entry.fileName] = encoding ? bytes.toString(encoding) : bytes;
  }
  return files;
}
