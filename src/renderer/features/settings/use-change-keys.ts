import { COMMAND_IDS, type KeyChanges, keymapOf, mergeKeys } from '../../../shared/commands.ts';
import { useServices } from '../../state/services.ts';

/** Gives a function that changes some commands' keys, and offers to undo that. */
export function useChangeKeys(): (changes: KeyChanges, text: string) => void {
  const { app } = useServices();
  return (keys, text) => {
    const { settings, saveSettings, offerUndo } = app.getState();
    const [before, after] = [keymapOf(settings.keys), keymapOf(mergeKeys(settings.keys, keys))];
    const changed = COMMAND_IDS.filter((id) => before[id].join(' ') !== after[id].join(' '));
    const old = Object.fromEntries(changed.map((id) => [id, [...before[id]]]));
    if (changed.length === 0) return;
    void saveSettings({ keys }).then(
      (isSaved) => isSaved && offerUndo(text, () => saveSettings({ keys: old })),
    );
  };
}
