import { MonitorPlay } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import type { Display } from '../../../shared/contract/bridge.ts';
import { strings } from '../../../shared/strings/index.ts';
import { useItemStore } from '../../state/item.ts';
import { useServices } from '../../state/services.ts';
import { Choice } from '../../ui/Menu.tsx';

/** Some systems name no display, and two of one model have the same name. */
function nameOf({ label }: Display, at: number, all: readonly Display[]): string {
  if (!label) return strings.desktop.display(at + 1);
  return all.filter((each) => each.label === label).length > 1 ? `${label} (${at + 1})` : label;
}

/** Starts a slideshow on a display. Renders nothing where there is none to choose. */
export function DisplayChoices(): ReactNode {
  const { host } = useServices();
  const store = useItemStore();
  const [displays, setDisplays] = useState<Display[]>([]);
  useEffect(() => host.desktop?.onDisplays(setDisplays), [host]);
  if (displays.length === 0) return null;

  const playOn = (display: number): void => {
    store.getState().show('slideshow');
    store.setState(({ beforeShow }) => ({ beforeShow: beforeShow && { ...beforeShow, display } }));
  };
  return (
    <>
      <hr />
      {displays.map((display, at) => (
        <Choice
          key={display.id}
          icon={MonitorPlay}
          label={strings.desktop.playOn(nameOf(display, at, displays))}
          onClick={() => playOn(display.id)}
        />
      ))}
    </>
  );
}
