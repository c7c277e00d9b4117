import { BookOpen, Images } from 'lucide-react';
import { type CSSProperties, type ReactNode, useEffect, useRef, useState } from 'react';
import { coverUrl } from '../../../shared/contract/urls.ts';
import type { ShelfItem } from '../../../shared/model/shelf.ts';
import { Picture } from '../../ui/Picture.tsx';
import { useShelf } from './shelf-state.ts';

/** In its own shape, standing at the foot of its box. Until there is a picture, a plain binding. */
export function Cover({ item: { cover, kind, isOffline } }: { item: ShelfItem }): ReactNode {
  const setCoverInView = useShelf((state) => state.setCoverInView);
  const version = useShelf(
    ({ coverVersions, recoveries }) => recoveries + (coverVersions.get(cover) ?? 0),
  );
  const box = useRef<HTMLSpanElement>(null);
  const [shape, setShape] = useState<number>();
  useEffect(() => {
    const element = box.current;
    if (!element) return;
    const observer = new IntersectionObserver((entries) =>
      setCoverInView(element, entries.at(-1)?.isIntersecting ? cover : null),
    );
    observer.observe(element);
    return () => {
      observer.disconnect();
      setCoverInView(element, null);
    };
  }, [setCoverInView, cover]);

  return (
    <span ref={box} className="cover" data-kind={kind} data-offline={isOffline}>
      <span className="cover-blank">{kind === 'album' ? <Images /> : <BookOpen />}</span>
      <Picture
        key={version}
        url={coverUrl(cover)}
        alt=""
        style={{ '--shape': shape } as CSSProperties}
        onLoad={({ currentTarget: image }) => setShape(image.naturalWidth / image.naturalHeight)}
      />
    </span>
  );
}
