import { Contrast, type LucideIcon, Sun } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Colours } from '../../shared/model.ts';
import { words } from '../../shared/words/index.ts';
import { useColours } from './use-colours.ts';

const RANGE = { min: 0.4, max: 1.6, step: 0.05 };

function Level({
  name,
  icon: Icon,
}: {
  name: 'brightness' | 'contrast';
  icon: LucideIcon;
}): ReactNode {
  const [colours, change] = useColours();
  return (
    <label className="menu-level" title={words.reader[name]}>
      <Icon />
      <input
        type="range"
        className="slider"
        aria-label={words.reader[name]}
        data-own-arrows
        {...RANGE}
        value={colours[name]}
        onChange={({ target }) => change({ [name]: target.valueAsNumber })}
        onDoubleClick={() => change({ [name]: 1 })}
        onPointerUp={({ currentTarget }) => currentTarget.blur()}
      />
      <small>{words.reader.percent(colours[name])}</small>
    </label>
  );
}

export function ToneChoices(): ReactNode {
  const [{ tone }, change] = useColours();
  return (
    <div className="tones" role="group">
      {Object.entries(words.reader.tones).map(([name, label]) => (
        <button
          key={name}
          type="button"
          data-tone={name}
          role="menuitemradio"
          aria-checked={name === tone}
          onMouseDown={(event) => event.preventDefault()}
          onClick={() => change({ tone: name as Colours['tone'] })}
        >
          {label}
        </button>
      ))}
    </div>
  );
}

export function ColourLevels(): ReactNode {
  return (
    <>
      <Level name="brightness" icon={Sun} />
      <Level name="contrast" icon={Contrast} />
    </>
  );
}
