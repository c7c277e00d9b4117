/** Pictures in which a blur or a shift of one pixel shows. */
import sharp from 'sharp';
import { onePagePdf } from './pdf-files.ts';

/** Primes, so that the pattern never lines up with a tile. */
const PERIOD = { width: 251, height: 241 };

/** Small squares of scattered colours. */
export function patchwork(width, height) {
  const rows = Array.from({ length: Math.min(height, PERIOD.height) }, (_, y) => {
    const period = Buffer.alloc(PERIOD.width * 3).map((_, at) => {
      const shade =
        Math.imul(Math.floor(at / 15) + 1, Math.imul(Math.floor(y / 5) + 7, 0x9e3779b1)) >>> 25;
      return shade + [110, 60, 20][at % 3];
    });
    return Buffer.alloc(width * 3, period);
  });
  const pixels = Buffer.alloc(width * height * 3, Buffer.concat(rows));
  return sharp(pixels, { raw: { width, height, channels: 3 } });
}

/** Pages of upright black and white stripes. All lengths are in points. */
export function stripedPdf(width, height, stripe, { margin = 0, pages = 1 } = {}) {
  const count = Math.round((width - 2 * margin) / stripe / 2);
  // Just inside its pixels, as PDFium widens a rectangle to every pixel that it touches.
  const bar = (_, at) => {
    const rect = [margin + (2 * at + 0.05) * stripe, margin, 0.9 * stripe, height - 2 * margin];
    return `${rect.map((length) => length.toFixed(4)).join(' ')} re f`;
  };
  const drawing = Array.from({ length: count }, bar).join('\n');
  return onePagePdf({ size: [width, height], drawing, copies: pages });
}

/** The mean difference of two pictures' samples, from 0 to 255. */
export async function difference(first, second) {
  const [a, b] = await Promise.all([first.raw().toBuffer(), second.raw().toBuffer()]);
  if (a.length !== b.length) return Infinity;
  let sum = 0;
  for (let at = 0; at < a.length; at++) sum += Math.abs(a[at] - b[at]);
  return sum / a.length;
}
