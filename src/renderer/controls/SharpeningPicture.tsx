import { type ReactNode, useState } from 'react';
import { Picture } from './Picture.tsx';

interface SharpeningPictureProps {
  url: string;
  alt: string;
  onDecoded?: () => void;
  onFailed: () => void;
}

/** One picture at changing resolutions: the last stays on screen until the next is decoded. */
export function SharpeningPicture({
  url,
  alt,
  onDecoded,
  onFailed,
}: SharpeningPictureProps): ReactNode {
  const [shown, setShown] = useState(url);
  return [...new Set([shown, url])].map((each) => (
    <Picture
      key={each}
      url={each}
      alt={each === shown ? alt : ''}
      onDecoded={() => {
        if (each === url) setShown(url);
        onDecoded?.();
      }}
      onFailed={onFailed}
    />
  ));
}
