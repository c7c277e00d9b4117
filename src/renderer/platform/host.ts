import { type CommandId, COMMANDS } from '../../shared/commands.ts';
import type { ChoiceKind, Display, MenuState } from '../../shared/contract/bridge.ts';
import type { SaveForm, SavePlan, SaveReport } from '../../shared/contract/export.ts';
import type { Transport } from '../../shared/contract/index.ts';
import type { Engine } from './engine.ts';

/** Things the user has dropped or chosen, on their way to being paths that the engine can open. */
export interface IncomingFiles {
  name: string;
  paths: (onProgress: (fraction: number) => void) => Promise<string[]>;
}

export interface SaveRequest {
  form: SaveForm;
  plan: SavePlan;
  engine: Engine;
  /** These two are for work that the page does itself; the engine's has its own call and event. */
  signal: AbortSignal;
  onProgress: (done: number) => void;
}

/** What only a native window has. Each `on…` returns the function that stops listening. */
export interface Desktop {
  onCommand: (listener: (id: CommandId) => void) => () => void;
  setMenuState: (state: MenuState) => void;
  showPictureMenu: (at: { x: number; y: number }, onChoose: (id: CommandId) => void) => void;
  /** Tells at once, and at each change, which displays a slideshow can be sent to. */
  onDisplays: (listener: (displays: Display[]) => void) => () => void;
  /** With null, the window goes back to how it was before. */
  fillDisplay: (display: number | null) => void;
  onOfferToBeDefault: (listener: () => void) => () => void;
  /** Makes Zipleaf the program for ZIP files, and answers whether that worked. */
  becomeDefault: () => Promise<boolean>;
}

/** All that differs between Electron's window and a browser's. */
export interface Host {
  transport: Transport;
  /** Present when this is a server's page, and the user is not the library's owner. */
  visitor?: { takesUploads: boolean };
  /** Null if the user cancels, or if the choice will come as a launch. */
  choose: (kind: ChoiceKind) => Promise<IncomingFiles | null>;
  /** Must be called during the drop event, while its data can be read. */
  receive: (dropped: DataTransfer) => IncomingFiles;
  /** A path at which the engine can read a file from a file input. */
  pathOf: (file: File) => Promise<string>;
  /** Asks where, and saves there. Null if the user cancels. */
  saveOriginals: (request: SaveRequest) => Promise<SaveReport | null>;
  setFullscreen: (on: boolean) => void;
  onFullscreen: (listener: (on: boolean) => void) => void;
  /** Keeps the display on until the function that it returns is called. */
  keepAwake: () => () => void;
  /** Until the function that it returns is called. Electron asks by itself, when it quits. */
  askBeforeClosing?: () => () => void;
  /** Present only under Electron. */
  desktop?: Desktop;
}

export function offers({ visitor }: Host, command: CommandId): boolean {
  return !(visitor && COMMANDS[command].isOwnerOnly);
}
