/** The acts that can be taken back. They are kept until the window closes. */
import { strings } from '../../shared/strings/index.ts';

const MAX_ACTS = 100;

/** It fails by throwing, or by resolving with false once it has told the user why, as `save` does. */
type Step = () => unknown;

interface Act {
  text: string;
  undo: Step;
  redo?: Step;
}

export interface UndoState {
  /** The latest is last. */
  undoable: readonly Act[];
  /** Those whose undoing discarded something typed. */
  redoable: readonly Act[];
  snackbar: { text: string; action?: { label: string; run: () => void } } | null;
  /** Counts the acts undone and redone, for a view that must then read its data again. */
  undoCount: number;
  /** Says what was just done. Give `redo` if undoing would itself discard something typed. */
  offerUndo: (text: string, undo: Step, redo?: Step) => void;
  /** As `offerUndo`, without saying anything. */
  allowUndo: (text: string, undo: Step, redo?: Step) => void;
  undo: () => void;
  redo: () => void;
}

export function createUndoState(
  set: (changes: Partial<UndoState>) => void,
  get: () => UndoState,
  onFailed: (error: unknown) => void,
): UndoState {
  // One at a time, as each builds on the one before.
  let queue = Promise.resolve();
  const inTurn = (work: () => Promise<void>): void => {
    set({ snackbar: null });
    queue = queue.then(work).catch(onFailed);
  };

  async function redoLast(): Promise<void> {
    const act = get().redoable.at(-1);
    if (!act || (await act.redo?.()) === false) return;
    set({ redoable: get().redoable.slice(0, -1), undoCount: get().undoCount + 1 });
    get().offerUndo(act.text, act.undo, act.redo);
  }

  /** An act whose undoing fails can be tried again, after the others, which it must not block. */
  async function undoLast(): Promise<void> {
    const act = get().undoable.at(-1);
    if (!act) return;
    set({ undoable: [act, ...get().undoable.slice(0, -1)] });
    if ((await act.undo()) === false) return;
    const action = act.redo && { label: strings.commands.redo, run: get().redo };
    set({
      undoable: get().undoable.filter((other) => other !== act),
      redoable: act.redo ? [...get().redoable, act].slice(-MAX_ACTS) : get().redoable,
      undoCount: get().undoCount + 1,
      snackbar: { text: strings.undo.done(act.text), action },
    });
  }

  return {
    undoable: [],
    redoable: [],
    snackbar: null,
    undoCount: 0,
    offerUndo(text, undo, redo) {
      get().allowUndo(text, undo, redo);
      set({ snackbar: { text, action: { label: strings.commands.undo, run: get().undo } } });
    },
    // The button of an earlier act would now undo this one.
    allowUndo: (text, undo, redo) =>
      set({ undoable: [...get().undoable, { text, undo, redo }].slice(-MAX_ACTS), snackbar: null }),
    undo: () => inTurn(undoLast),
    redo: () => inTurn(redoLast),
  };
}
