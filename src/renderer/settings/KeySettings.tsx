import { Search } from 'lucide-react';
import { type ReactNode, useRef, useState } from 'react';
import { type CommandId, commandName, commandsByGroup } from '../../shared/commands.ts';
import { words } from '../../shared/words/index.ts';
import { useApp } from '../app/services.ts';
import { keyLabel } from '../commands/keys.ts';
import { useKeymap } from '../commands/use-keymap.ts';
import { IconButton } from '../controls/buttons.tsx';
import { Group } from './fields.tsx';
import { KeyRow } from './KeyRow.tsx';
import { Question } from './Question.tsx';

export function KeySettings(): ReactNode {
  const keymap = useKeymap();
  const hasChanges = useApp((state) => Object.keys(state.settings.keys).length > 0);
  const changeSettings = useApp((state) => state.changeSettings);
  const [filter, setFilter] = useState('');
  const [isResetting, setResetting] = useState(false);
  const field = useRef<HTMLInputElement>(null);

  const wanted = filter.trim().toLowerCase();
  const matches = (id: CommandId): boolean =>
    commandName(id).toLowerCase().includes(wanted) ||
    keymap[id].some((key) => keyLabel(key).toLowerCase() === wanted);
  const groups = [...commandsByGroup()]
    .map(([group, ids]) => ({ group, ids: ids.filter(matches) }))
    .filter(({ ids }) => ids.length > 0);

  const answerReset = (isYes: boolean): void => {
    if (isYes) changeSettings({ keys: {} });
    setResetting(false);
    field.current?.focus();
  };

  return (
    <>
      <div className="key-tools">
        <label>
          <Search />
          <input
            ref={field}
            aria-label={words.settings.findCommand}
            placeholder={words.settings.findCommand}
            value={filter}
            onChange={({ target }) => setFilter(target.value)}
          />
        </label>
        <IconButton
          className="filled"
          label={words.settings.resetAll}
          title=""
          showsLabel
          disabled={!hasChanges}
          onClick={() => setResetting(true)}
        />
        {isResetting && (
          <Question
            text={words.settings.confirmResetAll}
            yes={words.settings.reset}
            onAnswer={answerReset}
          />
        )}
      </div>
      <div className="settings-scroller">
        {groups.map(({ group, ids }) => (
          <Group key={group} title={words.groups[group]}>
            {ids.map((id) => (
              <KeyRow key={id} id={id} keymap={keymap} />
            ))}
          </Group>
        ))}
        {groups.length === 0 && <p className="settings-empty">{words.settings.noCommand}</p>}
      </div>
    </>
  );
}
