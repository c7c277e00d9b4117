import { BookOpen, Images } from 'lucide-react';
import { type CSSProperties, type ReactNode, use, useEffect, useRef, useState } from 'react';
import { coverUrl } from '../../shared/image-urls.ts';
import type { ShelfItem } from '../../shared/shelf.ts';
import { Picture } from '../controls/Picture.tsx';
import { CoverWatchContext } from './cover-watch.ts';

/** In its own shape, standing at the foot of its box. Until there is a picture, a plain binding. */
export function Cover({ item: { cover, kind, isOffline } }: { item: ShelfItem }): ReactNode {
  const covers = use(CoverWatchContext);
  const box = useRef<HTMLSpanElement>(null);
  const [timesMade, setTimesMade] = useState(0);
  const [shape, setShape] = useState<number>();
  useEffect(() => {
    if (box.current)
      return covers?.watch(box.current, cover, () => setTimesMade((times) => times + 1));
  }, [covers, cover]);

  return (
    <span ref={box} className="cover" data-kind={kind} data-offline={isOffline}>
      <span className="cover-blank">{kind === 'album' ? <Images /> : <BookOpen />}</span>
      <Picture
        key={timesMade}
        url={coverUrl(cover)}
        alt=""
        style={{ '--shape': shape } as CSSProperties}
        onLoad={({ currentTarget: image }) => setShape(image.naturalWidth / image.naturalHeight)}
      />
    </span>
  );
}
