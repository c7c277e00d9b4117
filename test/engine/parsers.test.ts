import * as fc from 'fast-check';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { nameDecoderFor } from '../../src/main/containers/name-encoding.ts';
import { parseListing } from '../../src/main/containers/seven-zip/listing.ts';
import { tarLengthTracker } from '../../src/main/containers/tar.ts';
import { archiveTitle, cutPartName, isCutUp, leadingPart } from '../../src/shared/files/names.ts';
import { tar } from '../support/files.ts';

const line = fc.oneof(
  fc.string(),
  fc.constantFrom('Path = x', 'Size = 12', 'Solid = +', '----------', 'Folder = +', 'Size = -1'),
);

test("7-Zip's listing gives back every file, whatever its name looks like", async () => {
  const file = fc.record({
    name: line,
    size: fc.nat(),
    checksum: fc.stringMatching(/^[0-9A-F]{8}$/),
    isEncrypted: fc.boolean(),
    block: fc.nat(),
  });
  await fc.assert(
    fc.property(fc.array(file), fc.boolean(), (files, isSolid) => {
      const lines = files.flatMap(({ name, size, checksum, isEncrypted, block }) => [
        ...[`Path = ${name}`, `Size = ${size}`, `CRC = ${checksum}`, `Block = ${block}`],
        ...[`Encrypted = ${isEncrypted ? '+' : '-'}`, '', 'Path = folder', 'Folder = +', ''],
      ]);
      const head = ['Path = /in/a', `Solid = ${isSolid ? '+' : '-'}`, '----------'];
      expect(parseListing([...head, ...lines])).toEqual(files);
    }),
  );
});

test('no listing gives a file a negative or broken size', async () => {
  await fc.assert(
    fc.property(fc.array(line), (lines) => {
      const sizes = parseListing(['----------', ...lines]).map(({ size }) => size);
      expect(sizes.filter((size) => !Number.isInteger(size) || size < 0)).toEqual([]);
    }),
  );
});

test('names in UTF-8 stay as they are among any others, and ASCII is never changed', async () => {
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.uint8Array({ maxLength: 20 }).map((bytes) => Buffer.from(bytes))),
      fc.string({ unit: 'grapheme' }),
      async (others, name) => {
        const { decode } = await nameDecoderFor([...others, Buffer.from(name)]);
        expect(decode(Buffer.from(name))).toBe(name);
        for (const other of others)
          expect(decode(Buffer.concat([Buffer.from('1 '), other]))).toMatch(/^1 /);
      },
    ),
  );
});

test.for([
  ['shift_jis', '表紙 写真 東京 あとがき カラー 第一話 旅行 家族'],
  ['gbk', '封面 照片 旅游 文件夹 北京 第一章 家庭 风景'],
  ['big5', '封面 照片 旅遊 資料夾 台北 第一章 家庭 風景'],
  ['euc-kr', '표지 사진 여행 서울 가족 제주도 풍경 바다'],
  ['cp866', 'Фото отпуск Москва семья обложка глава море Новая'],
  ['windows-1251', 'Фото отпуск Москва семья обложка глава море Новая'],
])('any four everyday words in %s are recognised', async ([encoding, vocabulary]) => {
  await fc.assert(
    fc.asyncProperty(
      fc.shuffledSubarray(vocabulary.split(' '), { minLength: 4 }),
      async (words) => {
        const names = words.map((word, at) => `${word} ${at}.jpg`);
        const raw = names.map((name) => iconv.encode(name, encoding));
        expect(raw.map((await nameDecoderFor(raw)).decode)).toEqual(names);
      },
    ),
    { numRuns: 30 },
  );
});

test('every part of an archive leads to the same one, and has its title', async () => {
  const title = fc.stringMatching(/^[a-z][a-z0-9 ]{0,8}$/);
  await fc.assert(
    fc.property(title, fc.integer({ min: 1, max: 99 }), (name, number) => {
      const digits = String(number).padStart(2, '0');
      for (const [part, first] of [
        [`${name}.part${digits}.rar`, `${name}.part01.rar`],
        [`${name}.r${digits}`, `${name}.rar`],
        [`${name}.z${digits}`, `${name}.zip`],
        [cutPartName(`${name}.7z.001`, number), `${name}.7z.001`],
      ]) {
        expect([leadingPart(part), leadingPart(first)]).toEqual([first, first]);
        expect([archiveTitle(first), isCutUp(first)]).toEqual([name, first.endsWith('001')]);
      }
    }),
  );
});

test("a tar's length is followed however it arrives in whole blocks", async () => {
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.nat(3000), { minLength: 1, maxLength: 5 }),
      fc.integer({ min: 100, max: 5000 }),
      async (sizes, chunk) => {
        const bytes = await tar(
          sizes.map((size, at) => [`${at % 2 ? 'é' : ''}${at}`, Buffer.alloc(size, 1)]),
        );
        const track = tarLengthTracker();
        let declared;
        for (let at = 0; at < bytes.length; at += chunk)
          declared = track(bytes.subarray(at, at + chunk), at);
        expect(declared).toBe(bytes.length - 1024);
      },
    ),
    { numRuns: 30 },
  );
});
