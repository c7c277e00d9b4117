/** Grey in floating-point or signed samples, as instruments write it: no value stands for white. */
import type { Metadata, Sharp } from 'sharp';

const SAMPLED_SIDE = 256;
/** Maps mark a gap with NaN or the extreme of a float. */
const MAX_REAL_VALUE = 1e30;

async function rangeOf(image: Sharp, { space, depth }: Metadata): Promise<[number, number]> {
  // sharp clips 16-bit output at zero, so signed words are lifted above it on their way out.
  const lift = depth === 'short' ? 0x8000 : 0;
  // Even a lift of zero would have floats cast to bytes.
  const copy = lift ? image.clone().linear(1, lift) : image.clone();
  const bytes = await copy
    .resize(SAMPLED_SIDE, SAMPLED_SIDE, { fit: 'fill', kernel: 'nearest' })
    .toColourspace(space)
    .raw({ depth: 'float' })
    .toBuffer();
  const values = new Float32Array(new Uint8Array(bytes).buffer)
    .filter((value) => Math.abs(value) < MAX_REAL_VALUE)
    .sort();
  return [(values[0] ?? 0) - lift, (values.at(-1) ?? 0) - lift];
}

/** Spreads the values from black to white. Those within 0 to 1 are on that scale already. */
export async function stretchGrey(image: Sharp): Promise<void> {
  const metadata = await image.metadata();
  if (metadata.channels !== 1) return;
  const [least, most] = await rangeOf(image, metadata);
  const [black, white] = least >= 0 && most <= 1 ? [0, 1] : [least, most];
  const gain = (metadata.space === 'grey16' ? 0xffff : 0xff) / (white - black || 1);
  image.linear(gain, -black * gain);
}
