import { Search } from 'lucide-react';
import { type ReactNode, useRef, useState } from 'react';
import {
  COMMAND_IDS,
  type CommandId,
  commandName,
  COMMANDS,
  commandsByGroup,
  isChanged,
} from '../../../shared/commands.ts';
import { strings } from '../../../shared/strings/index.ts';
import { keyLabel } from '../../platform/keys.ts';
import { useKeymap } from '../../state/commands.ts';
import { IconButton } from '../../ui/buttons.tsx';
import { Group } from './fields.tsx';
import { KeyRow } from './KeyRow.tsx';
import { Question } from './Question.tsx';
import { useChangeKeys } from './use-change-keys.ts';

export function KeySettings(): ReactNode {
  const keymap = useKeymap();
  const changed = COMMAND_IDS.filter((id) => isChanged(keymap, id));
  const changeKeys = useChangeKeys();
  const [filter, setFilter] = useState('');
  const [isResetting, setResetting] = useState(false);
  const list = useRef<HTMLDivElement>(null);

  const wanted = filter.trim().toLowerCase();
  const matches = (id: CommandId): boolean =>
    commandName(id).toLowerCase().includes(wanted) ||
    keymap[id].some((key) => keyLabel(key).toLowerCase() === wanted);
  const groups = [...commandsByGroup()]
    .map(([group, ids]) => ({ group, ids: ids.filter(matches) }))
    .filter(({ ids }) => ids.length > 0);

  const answerReset = (isYes: boolean): void => {
    const defaults = Object.fromEntries(changed.map((id) => [id, [...COMMANDS[id].keys]]));
    if (isYes) changeKeys(defaults, strings.settings.keysReset);
    setResetting(false);
    // Not the search field, which would keep Ctrl+Z for itself.
    list.current?.querySelector('button')?.focus();
  };

  return (
    <>
      <div className="key-tools">
        <label>
          <Search />
          <input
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
          disabled={changed.length === 0}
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
      <div ref={list} className="settings-scroller">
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
