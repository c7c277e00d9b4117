/** Stores what the user makes. The screen changes first, so a failure is told, and the change taken back. */
import type { CallName, Input, Output } from '../../shared/contract/index.ts';
import type { Engine } from '../platform/engine.ts';

/** Longer than the engine waits for a locked library. */
const PATIENCE_MS = 7000;

/** Resolves with whether it was stored. */
export type Save = <Name extends CallName>(
  name: Name,
  input: Input<Name>,
  onSaved?: (answer: Output<Name>) => void,
) => Promise<boolean>;

export interface SaveReports {
  onFailed: (error: unknown) => void;
  /** Returns the function that takes the word back. */
  onLate: () => () => void;
}

export function createSave(engine: Engine, { onFailed, onLate }: SaveReports): Save {
  return async (name, input, onSaved) => {
    let takeBack: (() => void) | undefined;
    const timer = setTimeout(() => (takeBack = onLate()), PATIENCE_MS);
    try {
      const answer = await engine.call(name, input);
      onSaved?.(answer);
      return true;
    } catch (error) {
      onFailed(error);
      return false;
    } finally {
      clearTimeout(timer);
      takeBack?.();
    }
  };
}
