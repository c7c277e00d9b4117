import type { ReactNode } from 'react';
import { COMMANDS } from '../../../shared/commands.ts';
import type { ItemSummary } from '../../../shared/model/item.ts';
import { strings } from '../../../shared/strings/index.ts';
import { useItem } from '../../state/item.ts';
import { useApp } from '../../state/services.ts';
import { Panel } from '../../ui/Panel.tsx';

const INDENT_PIXELS = 16;

export function hasContents({ contents, volumes }: ItemSummary): boolean {
  return contents.length > 0 || volumes.length > 0;
}

function VolumeChoice({ volumes, volume }: ItemSummary): ReactNode {
  const reopen = useApp((state) => state.reopen);
  if (!volume) return null;
  return (
    <label className="labelled-choice">
      {strings.contents.volume}
      <select
        className="choice"
        value={volume}
        onChange={({ target }) => void reopen({ volume: target.value })}
      >
        {volumes.map((name) => (
          <option key={name} value={name}>
            {name}
          </option>
        ))}
      </select>
    </label>
  );
}

export function ContentsPanel(): ReactNode {
  const summary = useItem((state) => state.summary);
  const pages = useItem((state) => state.pages);
  const position = useItem((state) => state.position);
  const goTo = useItem((state) => state.goTo);
  const current = summary.contents.findLast(({ index }) => index <= position);

  return (
    <Panel title={COMMANDS.contents.label} controls={<VolumeChoice {...summary} />}>
      {summary.contents.length === 0 && <p className="panel-note">{strings.contents.none}</p>}
      {summary.contents.map((entry, at) => (
        <button
          key={at}
          type="button"
          className="panel-row contents-row"
          aria-current={entry === current}
          onClick={() => goTo(entry.index)}
        >
          <bdi style={{ marginInlineStart: Math.min(entry.level - 1, 4) * INDENT_PIXELS }}>
            {entry.title}
          </bdi>
          <small>{summary.kind === 'book' ? pages[entry.index]?.label : entry.index + 1}</small>
        </button>
      ))}
    </Panel>
  );
}
