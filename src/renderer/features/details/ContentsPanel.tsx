import { type ReactNode, useState } from 'react';
import { COMMANDS } from '../../../shared/commands.ts';
import type { ContentsEntry, ItemSummary } from '../../../shared/model/item.ts';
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
  const slotOf = useItem((state) => state.sequence.slotOf);
  const lastInView = useItem(({ spread }) => Math.max(position, ...spread));
  // Several may begin on one spread, and a click says which is meant.
  const [chosen, setChosen] = useState<ContentsEntry>();
  const begun = summary.contents.filter(({ index }) => index <= lastInView);
  const current =
    chosen?.index === position ? chosen : begun.sort((a, b) => a.index - b.index).at(-1);

  return (
    <Panel title={COMMANDS.contents.label} controls={<VolumeChoice {...summary} />}>
      {summary.contents.length === 0 && <p className="panel-note">{strings.contents.none}</p>}
      {summary.contents.map((entry, at) => (
        <button
          key={at}
          type="button"
          className="panel-row contents-row"
          aria-current={entry === current}
          onClick={() => {
            setChosen(entry);
            goTo(entry.index);
          }}
        >
          <bdi style={{ marginInlineStart: Math.min(entry.level - 1, 4) * INDENT_PIXELS }}>
            {entry.title}
          </bdi>
          <small>
            {summary.kind === 'book' ? pages[entry.index]?.label : slotOf(entry.index) + 1 || ''}
          </small>
        </button>
      ))}
    </Panel>
  );
}
