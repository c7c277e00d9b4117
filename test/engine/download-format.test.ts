import { expect } from 'vitest';
import { downloadOf } from '../../src/main/hosts/serve/opds/download-format.ts';
import { sevenZip } from '../support/archives.ts';
import { test } from '../support/engine-test.ts';
import { tar, zip } from '../support/files.ts';
import { photos } from '../support/items.ts';

const afterProgram = async (files) => Buffer.concat([Buffer.from('MZ stub'), await zip(files)]);

test.for([
  ['a.zip', zip, 'cbz', true],
  ['a.cbz', (files) => sevenZip('7z', files), 'cb7', true],
  ['a.tar', tar, 'cbt', true],
  ['a.docx', zip, 'cbz', false],
  ['stub.zip', afterProgram, 'cbz', false],
])(
  '%s is offered by its content',
  async ([name, pack, extension, isOwnFile], { workspace, open }) => {
    const item = await open(await workspace.file(name, pack(photos(2))));
    expect(downloadOf(item)).toMatchObject({ extension, isOwnFile });
  },
);
