/** What the engine can ask of a decoder process. */
import type { Cause } from '../../shared/causes.ts';
import type {
  Crop,
  DocumentOutline,
  Motion,
  PageMetadata,
  Rotation,
  Size,
} from '../../shared/model/item.ts';
import type { ScaledRegion } from '../../shared/model/regions.ts';
import type { EntryBytes } from '../containers/read.ts';
import type { FileSpan, Held } from '../containers/span.ts';
import type { Blank } from './positions/blanks.ts';

export type ExportFormat = 'png' | 'jpeg' | 'webp' | 'avif' | 'tiff' | 'gif';

export interface Picture {
  type: string;
  bytes: Buffer;
  /** Says what had to be left out of it. */
  warning?: Cause;
}

/** A picture that has been prepared for reading by region: tiled TIFFs of it, largest first. */
export interface Pyramid {
  /** As EXIF numbers it. The sizes are upright, and the files are not. */
  orientation: number;
  levels: { size: Size; span: FileSpan }[];
}

/** A picture as a PDF holds it. The size is the stored one. */
export interface PdfImage extends Size {
  /** `png` is a PNG's pixel data alone, and `bitonal` deflated rows of a bit a pixel. */
  encoding: 'jpeg' | 'jp2' | 'png' | 'bitonal';
  bytes: Buffer;
  channels: number;
  /** As EXIF numbers it. */
  orientation?: number;
  /** Adobe's programs store CMYK as a negative. */
  isInverted?: boolean;
  /** Its colour profile, in base64. */
  icc?: string;
}

/** What is done to a region last, in this order. */
export interface Finish {
  isMirrored: boolean;
  rotation: Rotation;
  tones: 'colour' | 'grey' | 'bitonal';
  format: Extract<ExportFormat, 'jpeg' | 'png' | 'webp'>;
}

export type Catalogued = JobOutput<'measure'> & JobOutput<'hash'>;

interface Jobs {
  /** Reads the header alone, where the format allows. */
  measure: {
    input: { source: EntryBytes };
    output: Size & PageMetadata & { motion?: Motion; people?: string[] };
  };
  /** `measure` and `hash`, with null for a failure. The `others` must need no unpacking. */
  catalogue: {
    input: { source: EntryBytes; others: EntryBytes[] };
    output: { found: (Catalogued | null)[] };
  };
  describe: { input: { source: EntryBytes }; output: DocumentOutline };
  thumbnail: { input: { source: EntryBytes; size: number }; output: Picture };
  /** `measure` and `thumbnail`, from one reading of the file. */
  survey: { input: JobInput<'thumbnail'>; output: Picture & { measured: JobOutput<'measure'> } };
  /** Something a browser can show, sharp at `size`. `costly` ones are worth caching. */
  page: {
    input: { source: EntryBytes; size: Size; mustEncode?: boolean };
    output: Picture & { costly: boolean; tookMs: number };
  };
  /** `bits` are a sample's, as stored where the header says, else as decoded. */
  identify: { input: { source: EntryBytes }; output: Size & { bits: number; type: string } };
  region: {
    input: {
      source: EntryBytes;
      region: ScaledRegion;
      pyramid?: Pyramid;
      mayDecodeWhole?: boolean;
      /** Without one, it is a JPEG, or a PNG if it has alpha. */
      finish?: Finish;
    };
    /** `size` is given where the pyramid would not be of the page's own size. */
    output: Picture | { needsPyramid: true; size?: Size };
  };
  /** With a `key`, the files are encrypted. It sends its `progress` ahead, from 0 to 1. */
  pyramid: { input: { source: EntryBytes; folder: string; key?: string }; output: Pyramid };
  hash: { input: { source: EntryBytes }; output: { hash: string } };
  /** The film inside a motion photo. */
  motion: { input: { source: EntryBytes }; output: Picture };
  /** Where any file holds a position. Null if it may hold one that cannot be blanked. */
  positions: { input: { source: EntryBytes }; output: { blanks: Blank[] | null } };
  'pdf-image': { input: { source: EntryBytes; isSmaller: boolean }; output: PdfImage };
  margins: { input: { source: EntryBytes }; output: { crop: Crop | null } };
  export: {
    input: {
      source: EntryBytes;
      box: Partial<Size>;
      rotation: Rotation;
      format: ExportFormat;
      /** To be exactly the box: cropped about the centre, or stretched. Without it, fitted inside. */
      fit?: 'cover' | 'fill';
      /** Of a JPEG. */
      quality?: number;
    };
    output: Picture;
  };
}

export type JobName = keyof Jobs;
export type JobInput<Name extends JobName> = Jobs[Name]['input'];
export type JobOutput<Name extends JobName> = Jobs[Name]['output'];

export interface Job<Name extends JobName = JobName> {
  name: Name;
  input: JobInput<Name> & { source: Held<EntryBytes> };
}

export type SendPart = (part: object) => Promise<void>;
