import './help-sheet.css';
import type { ReactNode } from 'react';
import { COMMANDS, commandsByGroup } from '../../shared/commands.ts';
import { Dialog } from '../controls/Dialog.tsx';
import { keyCaps } from './keys.ts';

export function HelpSheet({ onClose }: { onClose: () => void }): ReactNode {
  return (
    <Dialog title={COMMANDS.help.label} className="help-sheet" onClose={onClose}>
      <div className="help-scroller" tabIndex={0}>
        <div className="help-groups">
          {[...commandsByGroup()].map(([group, ids]) => (
            <section key={group}>
              <h3>{group}</h3>
              <dl>
                {ids.map((id) => (
                  <div key={id}>
                    <dt>{COMMANDS[id].label.replace('…', '')}</dt>
                    <dd>
                      {COMMANDS[id].keys.map((key) => (
                        <kbd key={key}>{keyCaps(key).join(' ')}</kbd>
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
