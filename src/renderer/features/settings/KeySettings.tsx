import { Search } from 'lucide-react';
import { type ReactNode, useRef, useState } from 'react';
import { type CommandId, commandName, commandsByGroup } from '../../../shared/commands.ts';
import { strings } from '../../../shared/strings/index.ts';
import { keyLabel } from '../../platform/keys.ts';
import { useKeymap } from '../../state/commands.ts';
import { useApp } from '../../state/services.ts';
import { IconButton } from '../../ui/buttons.tsx';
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
            aria-label={strings.settings.findCommand}
            placeholder={strings.settings.findCommand}
            value={filter}
            onChange={({ target }) => setFilter(target.value)}
          />
        </label>
        <IconButton
          className="filled"
          label={strings.settings.resetAll}
          title=""
          showsLabel
          disabled={!hasChanges}
          onClick={() => setResetting(true)}
        />
        {isResetting && (
          <Question
            text={strings.settings.confirmResetAll}
            yes={strings.settings.reset}
            onAnswer={answerReset}
          />
        )}
      </div>
      <div className="settings-scroller">
        {groups.map(({ group, ids }) => (
          <Group key={group} title={strings.groups[group]}>
            {ids.map((id) => (
              <KeyRow key={id} id={id} keymap={keymap} />
            ))}
          </Group>
        ))}
        {groups.length === 0 && <p className="settings-empty">{strings.settings.noCommand}</p>}
      </div>
    </>
  );
}
