import type { ReactNode } from 'react';
import { dateText, placeText } from '../../features/details/photo-facts.ts';
import { useTaken } from '../../features/details/use-taken.ts';
import { useItem } from '../../state/item.ts';
import { useAnswer, useApp } from '../../state/services.ts';

/** What the picture says of itself, as far as the settings ask for it. */
export function Caption({ index }: { index: number }): ReactNode {
  const { showsCaptions, showsDates } = useApp((state) => state.settings);
  const item = useItem((state) => state.summary.id);
  const details = useAnswer('pages.details', showsCaptions || showsDates ? { item, index } : null);
  const taken = useTaken(index, showsDates ? details : null)?.taken;
  if (!details) return null;

  const { iptc } = details;
  const caption = showsCaptions && (iptc.caption ?? iptc.headline ?? iptc.title)?.[0];
  const aside = [showsCaptions && placeText(details), showsDates && taken && dateText(taken, false)]
    .filter(Boolean)
    .join(' · ');
  return (
    (caption || aside) && (
      <div className="slideshow-caption" dir="auto">
        {caption && <p>{caption}</p>}
        {aside && <small>{aside}</small>}
      </div>
    )
  );
}
