// Draws resources/icon.svg in the sizes and containers that each system wants.
import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import sharp from 'sharp';
import { ROOT } from './setup.js';

const WINDOWS_SIDES = [16, 24, 32, 48, 64, 256];
const LINUX_SIDES = [16, 32, 48, 64, 128, 256, 512];
/** The types of an ICNS file that hold a PNG. Those from ic10 up are for double density. */
const MACOS_SIDES = {
  ic07: 128,
  ic08: 256,
  ic09: 512,
  ic10: 1024,
  ic11: 32,
  ic12: 64,
  ic13: 256,
  ic14: 512,
};

/**
 * @param {number} side
 * @returns {Promise<Buffer>}
 */
const draw = (side) => sharp(join(ROOT, 'resources/icon.svg')).resize(side).png().toBuffer();

/** @returns {Promise<Buffer>} */
async function ico() {
  const [headerBytes, entryBytes] = [6, 16];
  const directory = Buffer.alloc(headerBytes + entryBytes * WINDOWS_SIDES.length);
  directory.writeUInt16LE(1, 2); // an icon, not a cursor
  directory.writeUInt16LE(WINDOWS_SIDES.length, 4);
  /** @type {Buffer[]} */
  const parts = [directory];
  let offset = directory.length;
  for (const [index, side] of WINDOWS_SIDES.entries()) {
    const png = await draw(side);
    const entry = directory.subarray(headerBytes + entryBytes * index);
    entry.fill(side % 256, 0, 2); // width and height, where 0 stands for 256
    entry.writeUInt16LE(1, 4); // planes
    entry.writeUInt16LE(32, 6); // bits a pixel
    entry.writeUInt32LE(png.length, 8);
    entry.writeUInt32LE(offset, 12);
    parts.push(png);
    offset += png.length;
  }
  return Buffer.concat(parts);
}

/**
 * @param {string} type
 * @param {Buffer} body
 * @returns {Buffer}
 */
function icnsBlock(type, body) {
  const header = Buffer.alloc(8, type);
  header.writeUInt32BE(header.length + body.length, 4);
  return Buffer.concat([header, body]);
}

/** @returns {Promise<Buffer>} */
async function icns() {
  const blocks = Object.entries(MACOS_SIDES).map(async ([type, side]) =>
    icnsBlock(type, await draw(side)),
  );
  return icnsBlock('icns', Buffer.concat(await Promise.all(blocks)));
}

/** @param {string} folder */
export async function writeIcons(folder) {
  await mkdir(join(folder, 'linux'), { recursive: true });
  await writeFile(join(folder, 'icon.ico'), await ico());
  await writeFile(join(folder, 'icon.icns'), await icns());
  for (const side of LINUX_SIDES)
    await writeFile(join(folder, 'linux', `${side}x${side}.png`), await draw(side));
}
