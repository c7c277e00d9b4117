import { type ComponentType, type ReactNode, useState } from 'react';
import { Picture, type PictureProps } from './Picture.tsx';

interface SharpeningPictureProps {
  url: string;
  alt: string;
  onDecoded?: () => void;
  onFailed: () => void;
  /** What draws the picture at an address, if not an image element. */
  drawerOf?: (url: string) => ComponentType<PictureProps>;
}

/** One picture at changing resolutions: the last stays on screen until the next is decoded. */
export function SharpeningPicture({
  url,
  alt,
  onDecoded,
  onFailed,
  drawerOf = () => Picture,
}: SharpeningPictureProps): ReactNode {
  const [shown, setShown] = useState(url);
  return [...new Set([shown, url])].map((each) => {
    const Drawer = drawerOf(each);
    return (
      <Drawer
        key={each}
        url={each}
        alt={each === shown ? alt : ''}
        onDecoded={() => {
          if (each === url) setShown(url);
          onDecoded?.();
        }}
        onFailed={onFailed}
      />
    );
  });
}
