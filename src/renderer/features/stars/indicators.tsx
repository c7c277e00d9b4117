import type { ReactNode } from 'react';
import { strings } from '../../../shared/strings/index.ts';
import { useCommandIs } from '../../state/commands.ts';
import { CommandButton } from '../../ui/buttons.tsx';
import { useStars } from './stars-state.tsx';
import './stars.css';
import { Star } from 'lucide-react';

/** For the viewer's bar. */
export function StarButton(): ReactNode {
  const isOn = useCommandIs('checked', 'star');
  return <CommandButton command="star" icon={Star} className="star-button" aria-pressed={isOn} />;
}

/** A tile is one button, so this takes its own clicks. Keys have the command. */
export function TileStar({ index }: { index: number }): ReactNode {
  const isOn = useStars(({ starred }) => starred.has(index));
  const toggle = useStars((state) => state.toggle);
  return (
    <span
      className="tile-star"
      data-on={isOn}
      title={strings.commands.star}
      onClick={(event) => {
        event.stopPropagation();
        void toggle([index]);
      }}
    >
      <Star />
    </span>
  );
}
