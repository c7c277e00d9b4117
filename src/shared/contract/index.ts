/** Everything the interface can ask of the engine, and hear from it, on either transport. */
import type * as z from 'zod/mini';
import { type Outcome, toFailure, ZipleafError } from '../errors.ts';
import { type ExportEvents, exportInputs, type ExportOutputs } from './export.ts';
import { type FetchingEvents, fetchingInputs, type FetchingOutputs } from './fetching.ts';
import { type ItemEvents, itemInputs, type ItemOutputs } from './items.ts';
import { type PageEvents, pageInputs, type PageOutputs } from './pages.ts';
import { type PhotoEvents, photoInputs, type PhotoOutputs } from './photos.ts';
import { type SavingEvents, savingInputs, type SavingOutputs } from './saving.ts';
import { sharingInputs, type SharingOutputs, visitInputs, type VisitOutputs } from './serving.ts';
import { type SettingsEvents, settingsInputs, type SettingsOutputs } from './settings.ts';
import { type ShelfEvents, shelfInputs, type ShelfOutputs } from './shelf.ts';
import { type TextEvents, textInputs, type TextOutputs } from './text.ts';
import { userDataInputs, type UserDataOutputs } from './user-data.ts';

const inputs = {
  ...exportInputs,
  ...fetchingInputs,
  ...itemInputs,
  ...pageInputs,
  ...photoInputs,
  ...savingInputs,
  ...settingsInputs,
  ...sharingInputs,
  ...shelfInputs,
  ...textInputs,
  ...userDataInputs,
  ...visitInputs,
};

type Outputs = ExportOutputs &
  FetchingOutputs &
  ItemOutputs &
  PageOutputs &
  PhotoOutputs &
  SavingOutputs &
  SettingsOutputs &
  SharingOutputs &
  ShelfOutputs &
  TextOutputs &
  UserDataOutputs &
  VisitOutputs;

export type Events = ExportEvents &
  FetchingEvents &
  ItemEvents &
  PageEvents &
  PhotoEvents &
  SavingEvents &
  SettingsEvents &
  ShelfEvents &
  TextEvents;

export type CallName = keyof typeof inputs;
export type Input<Name extends CallName> = z.infer<(typeof inputs)[Name]>;
export type Output<Name extends CallName> = Outputs[Name];
export type EngineEvent = {
  [Name in keyof Events]: { name: Name; payload: Events[Name] };
}[keyof Events];

export type CallHandlers = {
  [Name in CallName]: (input: Input<Name>) => Output<Name> | Promise<Output<Name>>;
};

/** What the engine answers for its owner's window. The host adds the launch and sharing. */
export type Handlers = Omit<
  CallHandlers,
  'launch.take' | keyof typeof visitInputs | keyof typeof sharingInputs
>;

/** The handlers for one feature's table of inputs. */
export type HandlersOf<Inputs> = Pick<Handlers, keyof Inputs & keyof Handlers>;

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
    if (!Object.hasOwn(handlers, name))
      throw new ZipleafError('bad-request', { key: 'noSuchCall', name });
    const parsed = inputs[name as CallName].safeParse(input);
    if (!parsed.success) {
      const fields = parsed.error.issues.map((issue) => issue.path.join('.') || 'input');
      throw new ZipleafError('bad-request', {
        key: 'invalidCall',
        name,
        fields: fields.join(', '),
      });
    }
    const handler = handlers[name as CallName] as (input: unknown) => unknown;
    return { value: (await handler(parsed.data)) ?? null };
  } catch (error) {
    return { error: toFailure(error) };
  }
}
