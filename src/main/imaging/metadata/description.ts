import type { PageMetadata, Position } from '../../../shared/model/item.ts';
import { positionOf } from '../../../shared/model/place.ts';

/** What is written into a copy of a picture, or beside it. */
export interface Description {
  /** The local clock, as `YYYY-MM-DDTHH:MM:SS`. */
  taken?: string;
  utcOffset?: number;
  position?: Position;
  caption?: string;
}

export function descriptionOf({ taken, utcOffset, exif, iptc }: PageMetadata): Description {
  return {
    taken: taken ?? undefined,
    utcOffset,
    position: positionOf(exif.gps?.latitude, exif.gps?.longitude),
    caption: iptc.caption?.join('\n') || undefined,
  };
}

export function isEmpty(description: Description): boolean {
  return Object.values(description).every((value) => value === undefined);
}

/** As `+09:00`. */
export function offsetText(minutes: number): string {
  const clock = new Date(Math.abs(minutes) * 60_000).toISOString().slice(11, 16);
  return `${minutes < 0 ? '-' : '+'}${clock}`;
}
