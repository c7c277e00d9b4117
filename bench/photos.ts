import sharp from 'sharp';

/** Detail at every scale and a sensor's grain, so that it is as large and as slow as a photo. */
export async function photo(seed: number, width: number, height: number): Promise<Buffer> {
  const noise = (side: number, sigma: number): Promise<Buffer> =>
    sharp({
      create: {
        width: side,
        height: side,
        channels: 3,
        background: 'grey',
        noise: { type: 'gaussian', mean: 128, sigma },
      },
    })
      .png()
      .toBuffer();
  const layer = async (side: number, sigma: number): Promise<Buffer> =>
    sharp(await noise(side, sigma))
      .resize(width, height)
      .jpeg({ quality: 95 })
      .toBuffer();
  return sharp(await layer(5 + seed, 70))
    .composite([
      { input: await layer(300, 25), blend: 'overlay' },
      { input: await noise(Math.min(512, height), 7), tile: true, blend: 'overlay' },
    ])
    .jpeg({ quality: 88 })
    .toBuffer();
}
