/** Turns the shipped English model, of 8-bit weights, into a floating-point one like tessdata_best's. */
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { gunzipSync } from 'node:zlib';

const NETWORK_ENTRY = 17;
const HAS_LEARNING_RATES = 64;
const INT_MODE = 1;

export function shippedModel() {
  const shipped = '@tesseract.js-data/eng/4.0.0_best_int/eng.traineddata.gz';
  return gunzipSync(readFileSync(createRequire(import.meta.url).resolve(shipped)));
}

function withFloatWeights(bytes) {
  const pieces = [];
  let at = 0;
  const take = (length) => bytes.subarray(at, (at += length));
  const copy = (length) => pieces[pieces.push(take(length)) - 1];
  const number = () => copy(4).readInt32LE();
  const string = () => String(copy(number()));

  const matrix = () => {
    pieces.push(Buffer.of(take(1)[0] & ~INT_MODE));
    const [rows, columns] = [number(), number()];
    // Both kinds have one spare element before the weights.
    const weights = new Int8Array(take(1 + rows * columns));
    const scales = take(8 * take(4).readInt32LE());
    const scaleOf = (index) =>
      scales.readDoubleLE(8 * Math.floor(Math.max(0, index - 1) / columns));
    pieces.push(
      Buffer.from(Float64Array.from(weights, (weight, index) => weight * scaleOf(index)).buffer),
    );
  };
  const layer = () => {
    copy(1);
    const type = string();
    const flags = copy(18).readInt32LE(2);
    string();
    if (type === 'Input') copy(20);
    else if (type === 'Convolve' || type === 'Maxpool') copy(8);
    else if (type.endsWith('LSTM'))
      [number, matrix, matrix, matrix, matrix].forEach((step) => step());
    else if (type === 'Tanh' || type === 'Softmax') matrix();
    else {
      Array.from({ length: number() }, layer);
      if (flags & HAS_LEARNING_RATES) copy(4 * number());
    }
  };
  layer();
  string();
  pieces.push(Buffer.of(take(1)[0] & ~INT_MODE));
  return Buffer.concat([...pieces, bytes.subarray(at)]);
}

export function floatModel() {
  const model = shippedModel();
  const offsets = Array.from({ length: model.readInt32LE() }, (_, at) =>
    Number(model.readBigInt64LE(4 + 8 * at)),
  );
  const [start, end] = offsets.slice(NETWORK_ENTRY).filter((offset) => offset >= 0);
  const network = withFloatWeights(model.subarray(start, end));
  const result = Buffer.concat([model.subarray(0, start), network, model.subarray(end)]);
  for (const [at, offset] of offsets.entries())
    if (offset > start)
      result.writeBigInt64LE(BigInt(offset + network.length - (end - start)), 4 + 8 * at);
  return result;
}
