import {
  type ComponentProps,
  type ComponentType,
  type ReactNode,
  useEffect,
  useEffectEvent,
  useRef,
  useState,
} from 'react';

/** The engine drops a request that has left the view, and the view may have come back since. */
export const RETRY_DELAYS_MS = [0, 400];

export interface PictureProps extends Omit<ComponentProps<'img'>, 'src'> {
  url: string;
  alt: string;
  onDecoded?: () => void;
  /** Without it, a picture that does not load is simply not shown. */
  onFailed?: (error?: unknown) => void;
}

/** An image that appears only once decoded, and whose request ends when it is unmounted. */
export function Picture({ url, alt, onDecoded, onFailed, ...rest }: PictureProps): ReactNode {
  const ref = useRef<HTMLImageElement>(null);
  const [decodedUrl, setDecodedUrl] = useState<string>();
  const reportDecoded = useEffectEvent(() => onDecoded?.());
  const reportFailed = useEffectEvent(() => onFailed?.());
  const retries = onFailed !== undefined;

  useEffect(() => {
    const image = ref.current;
    if (!image) return;
    const delays = retries ? [...RETRY_DELAYS_MS] : [];
    let timer: number | undefined;
    let isCurrent = true;

    const reveal = (): void => {
      if (!isCurrent) return;
      setDecodedUrl(url);
      reportDecoded();
    };
    // `decode` also rejects when the picture is only too large to hold ready, so either way it shows.
    image.onload = () => void image.decode().then(reveal, reveal);
    image.onerror = () => {
      const delay = delays.shift();
      if (delay === undefined) reportFailed();
      else timer = window.setTimeout(() => (image.src = url), delay);
    };
    image.src = url;
    return () => {
      isCurrent = false;
      clearTimeout(timer);
      image.onload = image.onerror = null;
      // Removing the element alone would leave the request holding one of six connections.
      image.removeAttribute('src');
    };
  }, [url, retries]);

  return <img ref={ref} alt={alt} draggable={false} data-decoded={decodedUrl === url} {...rest} />;
}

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
