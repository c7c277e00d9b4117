import './help-sheet.css';
import type { ReactNode } from 'react';
import { commandName, COMMANDS, commandsByGroup } from '../../../shared/commands.ts';
import { strings } from '../../../shared/strings/index.ts';
import { offers } from '../../platform/host.ts';
import { keyLabel } from '../../platform/keys.ts';
import { useKeymap } from '../../state/commands.ts';
import { useServices } from '../../state/services.ts';
import { Dialog } from '../../ui/Dialog.tsx';

export function HelpSheet({ onClose }: { onClose: () => void }): ReactNode {
  const { host } = useServices();
  const keymap = useKeymap();
  const groups = [...commandsByGroup()]
    .map(([group, ids]) => ({
      group,
      ids: ids.filter((id) => keymap[id].length > 0 && offers(host, id)),
    }))
    .filter(({ ids }) => ids.length > 0);
  return (
    <Dialog title={COMMANDS.help.label} className="help-sheet" onClose={onClose}>
      <div className="help-scroller" tabIndex={0}>
        <div className="help-groups">
          {groups.map(({ group, ids }) => (
            <section key={group}>
              <h3>{strings.groups[group]}</h3>
              <dl>
                {ids.map((id) => (
                  <div key={id}>
                    <dt>{commandName(id)}</dt>
                    <dd>
                      {keymap[id].map((key) => (
                        <kbd key={key}>{keyLabel(key)}</kbd>
                      ))}
                    </dd>
                  </div>
                ))}
              </dl>
            </section>
          ))}
        </div>
      </div>
    </Dialog>
  );
}
