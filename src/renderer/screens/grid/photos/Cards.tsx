import { type KeyboardEvent, type ReactNode, useEffect, useRef } from 'react';
import { ChevronRight, Images } from 'lucide-react';
import type { Grouping } from '../../../../shared/contract/photos.ts';
import { strings } from '../../../../shared/strings/index.ts';
import type { Level } from '../../../state/photos.ts';
import { IconButton } from '../../../ui/buttons.tsx';
import { Thumbnail } from '../../../viewer/Thumbnail.tsx';

export interface Card {
  key: string;
  title: string;
  count: number;
  cover?: number;
  /** It is brought into view, and has the focus, when the cards appear. */
  isCurrent?: boolean;
  open: () => void;
}

export interface CardSection {
  heading?: string;
  /** For a heading that stands for all its cards together. */
  open?: () => void;
  cards: Card[];
}

/** The arrows go to the card beside, above or below. */
function moveFocus(event: KeyboardEvent<HTMLElement>): void {
  const cards = [...event.currentTarget.querySelectorAll<HTMLElement>('.card')];
  const at = cards.indexOf(event.target as HTMLElement);
  const from = cards[at]?.getBoundingClientRect();
  const isInLine = (card: HTMLElement): boolean =>
    card.getBoundingClientRect().left <= (from?.left ?? 0) + 1;
  const rowAmong = (others: HTMLElement[]): HTMLElement[] => {
    const top = others
      .map((card) => card.getBoundingClientRect().top)
      .find((each) => each !== from?.top);
    return cards.filter((card) => card.getBoundingClientRect().top === top);
  };
  const next = {
    ArrowLeft: () => cards[at - 1],
    ArrowRight: () => cards[at + 1],
    ArrowUp: () => rowAmong(cards.slice(0, at).reverse()).findLast(isInLine),
    ArrowDown: () => rowAmong(cards.slice(at + 1)).findLast(isInLine),
    Home: () => cards[0],
    End: () => cards.at(-1),
  }[event.key];
  if (!next) return;
  event.preventDefault();
  next()?.focus();
}

/** Years, months, albums, people or places, each under one of its photos. */
export function Cards({
  kind,
  sections,
}: {
  kind: Level | Grouping;
  sections: CardSection[];
}): ReactNode {
  const scroller = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const current = scroller.current?.querySelector<HTMLElement>('[aria-current=true]');
    current?.scrollIntoView({ block: 'center' });
    if (document.activeElement === document.body)
      (current ?? scroller.current?.querySelector<HTMLElement>('.card'))?.focus({
        preventScroll: true,
      });
  }, []);

  return (
    <div ref={scroller} className="cards" data-kind={kind} onKeyDown={moveFocus}>
      {sections.map(({ heading, open, cards }) => (
        <section key={heading ?? ''}>
          {heading && (
            <h2 dir="auto">
              {open ? (
                <IconButton label={heading} title="" onClick={open} showsLabel>
                  <ChevronRight />
                </IconButton>
              ) : (
                heading
              )}
            </h2>
          )}
          <div>
            {cards.map(({ key, title, count, cover, isCurrent, open }) => (
              <button
                key={key}
                type="button"
                className="card"
                aria-current={isCurrent}
                data-own-arrows
                onClick={open}
              >
                <span className="card-cover">
                  {cover === undefined ? (
                    <Images />
                  ) : (
                    <Thumbnail index={cover} size={kind === 'years' ? 800 : undefined} />
                  )}
                </span>
                <strong dir="auto">{title}</strong>
                <small>{strings.photos.count(count)}</small>
              </button>
            ))}
          </div>
        </section>
      ))}
    </div>
  );
}
