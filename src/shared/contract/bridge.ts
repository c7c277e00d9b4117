/** What Electron's preload offers the page, and the IPC channels behind it. */
import type { CommandId, CommandState } from '../commands.ts';
import type { Transport } from './index.ts';

export const CHANNELS = {
  call: 'engine:call',
  event: 'engine:event',
  request: 'shell:request',
  notice: 'shell:notice',
} as const;

export type ChoiceKind = 'file' | 'folder';

export interface MenuState extends CommandState {
  /** Whether a text field has the focus, or else whether text is selected. */
  text: 'none' | 'selected' | 'editable';
}

export interface Display {
  id: number;
  /** The system's name for it, which may be empty. */
  label: string;
}

/** What only the native window can do. */
export type ShellRequest =
  | { type: 'choose'; kind: ChoiceKind }
  | { type: 'fullscreen'; on: boolean }
  | { type: 'keep-awake'; on: boolean }
  | { type: 'menu-state'; state: MenuState }
  | { type: 'picture-menu'; at: { x: number; y: number } }
  | { type: 'list-displays' }
  | { type: 'fill-display'; display: number | null }
  | { type: 'focus' }
  | { type: 'become-default' };

export type ShellNotice =
  | { type: 'command'; id: CommandId }
  | { type: 'picture-command'; id: CommandId }
  | { type: 'fullscreen'; on: boolean }
  | { type: 'displays'; displays: Display[] }
  | { type: 'offer-default' }
  | { type: 'became-default'; isDefault: boolean };

/**
 * Makes a call, and gives its outcome as JSON. That is copied as one string on each of its three
 * steps to the page, where a long list would be copied element by element.
 */
export type SendCall = (name: string, input: unknown) => Promise<string>;

/** `DiskFile` is the DOM's File, which shared code cannot name. */
export interface Bridge<DiskFile> extends Pick<Transport, 'listen'> {
  send: SendCall;
  request: (request: ShellRequest) => void;
  onNotice: (listener: (notice: ShellNotice) => void) => () => void;
  /** Empty for a file that is not on disk. */
  pathOf: (file: DiskFile) => string;
}
