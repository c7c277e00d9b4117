/** A HEIC or an AVIF holds items: the main picture, its tiles, its alpha (ISO 23008-12). Damage throws a RangeError. */
import { type Box, boxes, findBox, FULL_BOX_BYTES } from './boxes.ts';

export class HeifItems {
  readonly #file: Buffer;
  readonly #meta: Buffer | undefined;
  readonly allProperties: Box[];

  constructor(file: Buffer) {
    this.#file = file;
    this.#meta = findBox(file, 'meta')?.subarray(FULL_BOX_BYTES);
    this.allProperties = [...boxes(findBox(findBox(this.#meta, 'iprp'), 'ipco'))];
  }

  get primary(): number | undefined {
    const pitm = findBox(this.#meta, 'pitm');
    return pitm?.readUIntBE(FULL_BOX_BYTES, pitm.readUInt8(0) === 0 ? 2 : 4);
  }

  propertiesOf(item: number): Box[] {
    const ipma = findBox(findBox(this.#meta, 'iprp'), 'ipma');
    if (!ipma) return [];
    const idBytes = ipma.readUInt8(0) === 0 ? 2 : 4;
    const placeBytes = ipma.readUInt8(3) & 1 ? 2 : 1;
    // The top bit marks a property as essential. Places count from 1.
    const placeMask = placeBytes === 2 ? 0x7fff : 0x7f;
    for (let at = FULL_BOX_BYTES + 4; at < ipma.length;) {
      const count = ipma.readUInt8(at + idBytes);
      const first = at + idBytes + 1;
      if (ipma.readUIntBE(at, idBytes) === item) {
        return Array.from(
          { length: count },
          (_, index) => ipma.readUIntBE(first + index * placeBytes, placeBytes) & placeMask,
        ).flatMap((place) => this.allProperties.slice(place - 1, place));
      }
      at = first + count * placeBytes;
    }
    return [];
  }

  /** Each item that refers to others in this way, with the first of those. */
  references(type: string): { from: number; to: number }[] {
    const iref = findBox(this.#meta, 'iref');
    const idBytes = iref?.[0] === 0 ? 2 : 4;
    return [...boxes(iref?.subarray(FULL_BOX_BYTES))]
      .filter(([name]) => name === type)
      .map(([, body]) => ({
        from: body.readUIntBE(0, idBytes),
        to: body.readUIntBE(idBytes + 2, idBytes),
      }));
  }

  /** From the start of an item's data to the end of the file. */
  dataOf(item: number): Buffer | undefined {
    const iloc = findBox(this.#meta, 'iloc');
    if (!iloc) return undefined;
    let at = FULL_BOX_BYTES;
    // A file within the limit on size has nothing in the upper half of a 64-bit number.
    const next = (bytes: number): number =>
      bytes && iloc.readUIntBE((at += bytes) - Math.min(bytes, 4), Math.min(bytes, 4));
    const [version, sizes] = [iloc.readUInt8(0), next(2)];
    const [offsetBytes, lengthBytes, baseBytes] = [
      sizes >> 12,
      (sizes >> 8) & 15,
      (sizes >> 4) & 15,
    ];
    const [indexBytes, idBytes] = [version > 0 ? sizes & 15 : 0, version < 2 ? 2 : 4];
    for (let left = next(idBytes); left > 0; left--) {
      const [id, method] = [next(idBytes), next(version > 0 ? 2 : 0)];
      const [, base, extents] = [next(2), next(baseBytes), next(2)];
      if (id === item) {
        at += indexBytes;
        return (method === 1 ? findBox(this.#meta, 'idat') : this.#file)?.subarray(
          base + next(offsetBytes),
        );
      }
      at += extents * (indexBytes + offsetBytes + lengthBytes);
    }
    return undefined;
  }
}
