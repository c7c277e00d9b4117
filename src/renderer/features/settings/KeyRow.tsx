import { Plus, RotateCcw } from 'lucide-react';
import { type ReactNode, useId, useRef, useState } from 'react';
import { flushSync } from 'react-dom';
import {
  areRivalsFor,
  type CommandId,
  commandName,
  COMMANDS,
  commandsFor,
  isChanged,
  type Keymap,
} from '../../../shared/commands.ts';
import { strings } from '../../../shared/strings/index.ts';
import { keyLabel } from '../../platform/keys.ts';
import { IconButton } from '../../ui/buttons.tsx';
import { KeyRecorder } from './KeyRecorder.tsx';
import { Question } from './Question.tsx';
import { useChangeKeys } from './use-change-keys.ts';

type Edit =
  /** `place` is that of the key being replaced, or one past the last. */
  | { step: 'recording'; place: number; wasRefused?: boolean }
  | { step: 'asking'; wanted: readonly string[]; clashes: string[] };

export function KeyRow({ id, keymap }: { id: CommandId; keymap: Keymap }): ReactNode {
  const changeKeys = useChangeKeys();
  const [edit, setEdit] = useState<Edit | null>(null);
  const addButton = useRef<HTMLButtonElement>(null);
  const hintId = useId();
  const [name, keys] = [commandName(id), keymap[id]];
  const recording = edit?.step === 'recording' ? edit : null;

  const finish = (wanted?: readonly string[]): void => {
    if (wanted) changeKeys({ [id]: [...wanted] }, strings.settings.keysChanged(name));
    // What had the focus is going, and the keyboard must not lose its place in the list.
    flushSync(() => setEdit(null));
    addButton.current?.focus();
  };

  const propose = (wanted: readonly string[]): void => {
    const clashes = wanted.flatMap((key) =>
      commandsFor(keymap, key)
        .filter((owner) => areRivalsFor(key, id, owner))
        .map((owner) => strings.settings.clash(keyLabel(key), commandName(owner))),
    );
    if (clashes.length > 0) setEdit({ step: 'asking', wanted, clashes });
    else finish(wanted);
  };

  const recorder = recording && (
    <KeyRecorder
      key="recorder"
      hintId={hintId}
      onKey={(key) => propose(keys.toSpliced(recording.place, 1, ...(key ? [key] : [])))}
      onRefused={() => setEdit({ ...recording, wasRefused: true })}
      onCancel={() => finish()}
      onBlur={() => setEdit((now) => (now === recording ? null : now))}
    />
  );
  const caps: ReactNode[] = keys.map((key, place) => (
    <button
      key={key}
      type="button"
      className="key-cap"
      aria-label={strings.settings.changeKey(keyLabel(key), name)}
      onClick={() => setEdit({ step: 'recording', place })}
    >
      {keyLabel(key)}
    </button>
  ));
  const { reserved, replaceHint, pressHint } = strings.settings;
  const hint = recording && recording.place < keys.length ? replaceHint : pressHint;

  return (
    <div className="settings-row key-row" role="group" aria-label={name}>
      <span>{name}</span>
      <span className="key-caps">
        {isChanged(keymap, id) && (
          <IconButton
            icon={RotateCcw}
            label={strings.settings.resetKeys(name)}
            onClick={() => propose(COMMANDS[id].keys)}
          />
        )}
        {recording ? caps.toSpliced(recording.place, 1, recorder) : caps}
        <IconButton
          ref={addButton}
          icon={Plus}
          label={strings.settings.addKey(name)}
          onClick={() => setEdit({ step: 'recording', place: keys.length })}
        />
      </span>
      {recording && (
        <p id={hintId} className="settings-note" role={recording.wasRefused ? 'alert' : undefined}>
          {recording.wasRefused ? reserved : hint}
        </p>
      )}
      {edit?.step === 'asking' && (
        <Question
          text={edit.clashes.join(' ')}
          yes={strings.settings.takeKey}
          onAnswer={(isYes) => finish(isYes ? edit.wanted : undefined)}
        />
      )}
    </div>
  );
}
