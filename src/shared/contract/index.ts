/** Everything the interface can ask of the engine, and hear from it, on either transport. */
import * as z from 'zod/mini';
import { type Outcome, toFailure, ZipleafError } from '../errors.ts';
import type { OtherFile } from '../files/other-files.ts';
import type { ItemSummary, PageDetails, PageEntry, PageShape } from '../model/item.ts';
import type { Hit, PageText, TextStatus } from '../text/model.ts';
import { type ExportEvents, exportInputs, type ExportOutputs } from './export.ts';
import { type FetchingEvents, fetchingInputs, type FetchingOutputs } from './fetching.ts';
import { delay, index, indexes, item, nothing, paths, query } from './fields.ts';
import { sharingInputs, type SharingOutputs, visitInputs, type VisitOutputs } from './serving.ts';
import { type SettingsEvents, settingsInputs, type SettingsOutputs } from './settings.ts';
import { type ShelfEvents, shelfInputs, type ShelfOutputs } from './shelf.ts';
import { viewingInputs, type ViewingOutputs } from './viewing.ts';

export type { Settings } from './settings.ts';

const optionalText = z.optional(z.string());
const howToOpen = { volume: optionalText, password: optionalText, encoding: optionalText };

/** A request from outside the window to show something: arguments, `open-file`, a menu. */
export const launchSchema = z.object({
  paths,
  ...howToOpen,
  /** The index of the page to start at. */
  page: z.optional(index),
  slideshow: z.optional(z.boolean()),
  random: z.optional(z.boolean()),
  delay: z.optional(delay),
  fullscreen: z.optional(z.boolean()),
});
export type Launch = z.infer<typeof launchSchema>;

const inputs = {
  'launch.take': nothing,
  'items.open': z.object({
    paths: paths.check(z.minLength(1)),
    ...howToOpen,
    joins: z.optional(z.boolean()),
  }),
  'items.close': z.object({ item }),
  'items.neighbour': z.object({ path: z.string(), step: z.literal([1, -1]) }),
  'entries.list': z.object({ item }),
  'thumbs.want': z.object({ item, indexes }),
  'pages.want': z.object({ item, shown: indexes, next: indexes }),
  'pages.details': z.object({ item, index }),
  'progress.save': z.object({
    item,
    index,
    view: z.partial(
      z.object({
        twoPages: z.boolean(),
        direction: z.enum(['ltr', 'rtl']),
        text: z.enum(['hidden', 'beside', 'instead']),
        continuous: z.boolean(),
        cropsMargins: z.boolean(),
        sort: z.enum(['name', 'taken', 'size']),
        isReversed: z.boolean(),
        colours: z.object({
          tone: z.enum(['plain', 'sepia', 'night']),
          brightness: z.number(),
          contrast: z.number(),
        }),
        shifts: z.array(index),
        rotations: z.array(z.tuple([index, z.literal([0, 90, 180, 270])])),
      }),
    ),
  }),
  'others.list': z.object({ item }),
  'others.open': z.object({ item, index }),
  'text.status': z.object({ item }),
  'text.page': z.object({ item, index }),
  'text.search': z.object({ item, query }),
  'text.hits': z.object({ item, query, indexes }),
  'text.recognise': z.object({ item, language: z.string(), from: index }),
  'text.stop': z.object({ item }),
  'languages.list': nothing,
  'languages.add': z.object({ path: z.string() }),
  ...viewingInputs,
  ...visitInputs,
  ...sharingInputs,
  ...fetchingInputs,
  ...shelfInputs,
  ...settingsInputs,
  ...exportInputs,
};

export type IndexedShape = PageShape & { index: number };

interface Outputs
  extends
    ViewingOutputs,
    VisitOutputs,
    SharingOutputs,
    FetchingOutputs,
    ShelfOutputs,
    SettingsOutputs,
    ExportOutputs {
  /** What the window has been asked to show since it last asked. */
  'launch.take': Launch | null;
  /** One path, or several pictures to show as one album. With `joins`, any items make one. */
  'items.open': ItemSummary;
  /** Stops background work on an item that has left the screen. */
  'items.close': null;
  /** The path of the item before or after this one in its folder. */
  'items.neighbour': string | null;
  'entries.list': PageEntry[];
  /** Says which thumbnails are in view, so that they come first. Answers with their shapes. */
  'thumbs.want': IndexedShape[];
  /** Says which pages are on screen and which come next. Answers with their shapes. */
  'pages.want': IndexedShape[];
  'pages.details': PageDetails;
  'progress.save': null;
  'others.list': OtherFile[];
  /** Opens a copy of a video, a sound or a document in its own program. */
  'others.open': null;
  /** Also starts reading the item's OCR files, if they are not in the index yet. */
  'text.status': TextStatus;
  'text.page': PageText | null;
  /** The indexes of the pages that match, among those indexed so far. */
  'text.search': number[];
  'text.hits': Hit[];
  /** Starts or resumes. Progress and failure come as `text.changed`. */
  'text.recognise': null;
  'text.stop': null;
  'languages.list': string[];
  /** Keeps a copy of a traineddata file, and answers with its language. */
  'languages.add': string;
}

export interface Events extends FetchingEvents, ShelfEvents, SettingsEvents, ExportEvents {
  'launch.waiting': null;
  /** Zipleaf's own files cannot be written, or have had to be restored. */
  'storage.warned': string;
  /** A solid archive's description has been reached, after it opened. */
  'items.described': ItemSummary;
  'pages.measured': { item: string; shapes: IndexedShape[] };
  'index.progress': { item: string; done: number; total: number };
  'text.changed': { item: string; status: TextStatus };
}

export type CallName = keyof typeof inputs;
export type Input<Name extends CallName> = z.infer<(typeof inputs)[Name]>;
export type Output<Name extends CallName> = Outputs[Name];
export type EngineEvent = {
  [Name in keyof Events]: { name: Name; payload: Events[Name] };
}[keyof Events];

export type CallHandlers = {
  [Name in CallName]: (input: Input<Name>) => Output<Name> | Promise<Output<Name>>;
};

/** What the library answers for its owner's window. The host adds the launch and sharing. */
export type Handlers = Omit<
  CallHandlers,
  'launch.take' | keyof typeof visitInputs | keyof typeof sharingInputs
>;

/** What a transport carries. It knows no call by name. */
export interface Transport {
  send: (name: string, input: unknown) => Promise<Outcome<unknown>>;
  /** Returns the function that stops listening. */
  listen: (listener: (event: EngineEvent) => void) => () => void;
}

/** The one place where a call from outside is checked. It never throws. */
export async function dispatch(
  handlers: Partial<CallHandlers>,
  name: string,
  input: unknown,
): Promise<Outcome<unknown>> {
  try {
    if (!Object.hasOwn(handlers, name)) throw new ZipleafError('bad-request', `No call ${name}`);
    const parsed = inputs[name as CallName].safeParse(input);
    if (!parsed.success) {
      const fields = parsed.error.issues.map((issue) => issue.path.join('.') || 'input');
      throw new ZipleafError('bad-request', `${name}: invalid ${fields.join(', ')}`);
    }
    const handler = handlers[name as CallName] as (input: unknown) => unknown;
    return { value: await handler(parsed.data) };
  } catch (error) {
    return { error: toFailure(error) };
  }
}
