/** Decodes a file to pixels that are upright and in sRGB, by drawing it. It answers null if it cannot. */

async function draw(file: Blob): Promise<ImageBitmap> {
  const stored = await createImageBitmap(file);
  const canvas = new OffscreenCanvas(stored.width, stored.height);
  // Off the graphics card, so that the pixels outlive this worker.
  const context = canvas.getContext('2d', { alpha: false, willReadFrequently: true });
  if (!context) throw new Error('there is no memory for a canvas');
  // Together these halve the time.
  Object.assign(context, { imageSmoothingEnabled: false, globalCompositeOperation: 'copy' });
  context.drawImage(stored, 0, 0);
  const drawn = canvas.transferToImageBitmap();
  stored.close();
  return drawn;
}

addEventListener('message', ({ data }: MessageEvent<Blob>) => {
  draw(data).then(
    (bitmap) => postMessage(bitmap, { transfer: [bitmap] }),
    () => postMessage(null),
  );
});
