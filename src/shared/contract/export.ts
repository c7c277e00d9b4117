/** The calls that take pictures out of an item. None of them carries a path from the page. */
import * as z from 'zod/mini';
import type { Cause } from '../causes.ts';
import { MAX_ENTRIES } from '../limits.ts';
import { index, item } from './fields.ts';

export type SaveForm = 'folder' | 'file';

const options = z.object({
  /** A file for each picture, in a folder or a ZIP, or all of them bound into one book. */
  format: z.enum(['files', 'pdf', 'cbz']),
  /** Unless they are `exact`, files are given their date, position and caption. */
  quality: z.enum(['full', 'smaller', 'exact']),
  /** Without it, a position is taken out whatever the quality. */
  keepsPosition: z.boolean(),
  /** The files' names start with their places in the order. */
  isNumbered: z.optional(z.boolean()),
});
export type SaveOptions = z.infer<typeof options>;

export const EXACT_ORIGINALS: SaveOptions = {
  format: 'files',
  quality: 'exact',
  keepsPosition: true,
};

export interface SaveReport {
  /** The name of the folder or the file. */
  destination: string;
  saved: number;
  renamed: { from: string; to: string }[];
  /** For each page that was left out, its name and the cause. */
  skipped: Cause[];
  /** Whether the user ended it early. */
  isStopped: boolean;
}

export interface PlannedFile {
  /** What the item calls it, without its folders. */
  ownName: string;
  /** One that any file system takes, and that no other of the files has. */
  name: string;
}

/** A file by which a window that cannot learn paths knows one of the item's own folders. */
export interface SourceFile {
  folder: string;
  file: string;
  size: number;
  modified: number;
}

export interface SavePlan {
  id: string;
  fileName: string;
  files: PlannedFile[];
  sourceFiles: SourceFile[];
}

const id = z.string();

export const exportInputs = {
  'export.plan': z.object({
    item,
    indexes: z.array(index).check(z.minLength(1), z.maxLength(MAX_ENTRIES)),
    options,
    /** Of the file that is made. */
    title: z.string(),
  }),
  'export.save': z.object({ id, form: z.enum(['folder', 'file']) }),
  'export.sidecar': z.object({ id, file: index }),
  'export.downloaded': z.object({ id }),
  'export.end': z.object({ id }),
  'export.reveal': z.object({ item, index }),
};

export interface ExportOutputs {
  'export.plan': SavePlan;
  /** Asks where, in a native dialog, and saves there. Null if the user cancels. */
  'export.save': SaveReport | null;
  /** The XMP that belongs beside the file just fetched from `originalUrl`, if any does. */
  'export.sidecar': string | null;
  /** Answers when the download from `saveUrl` is over. */
  'export.downloaded': SaveReport;
  /** Stops the work, if any is left, and forgets the plan. */
  'export.end': void;
  'export.reveal': void;
}

export interface ExportEvents {
  'export.progress': { id: string; done: number };
}
