import type { ChoiceKind } from '../../shared/bridge.ts';
import type { CommandId } from '../../shared/commands.ts';
import type { Transport } from '../../shared/contract.ts';

/** Things the user has dropped or chosen, on their way to being paths that the engine can open. */
export interface Arrival {
  name: string;
  paths: (onProgress: (fraction: number) => void) => Promise<string[]>;
}

/** All that differs between Electron's window and a browser's. */
export interface Host {
  transport: Transport;
  /** Null if the user cancels, or if the choice will come as a launch. */
  choose: (kind: ChoiceKind) => Promise<Arrival | null>;
  /** Must be called during the drop event, while its data can be read. */
  receive: (dropped: DataTransfer) => Arrival;
  /** A path at which the engine can read a file from a file input. */
  pathOf: (file: File) => Promise<string>;
  setFullscreen: (on: boolean) => void;
  onFullscreen: (listener: (on: boolean) => void) => void;
  /** Keeps the display on until the function that it returns is called. */
  keepAwake: () => () => void;
  /** Commands chosen from a native menu. */
  onCommand?: (listener: (id: CommandId) => void) => () => void;
}
