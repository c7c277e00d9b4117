import './films.css';
import { Film } from 'lucide-react';
import { type ReactNode, useEffect, useEffectEvent, useState } from 'react';
import { type ThumbnailSize, thumbnailUrl } from '../../../shared/contract/urls.ts';
import { useItem } from '../../state/item.ts';
import { useServices } from '../../state/services.ts';
import { Picture } from '../../ui/Picture.tsx';
import { fetchWithRetries } from '../preloading.ts';
import { unload } from './playback.tsx';

const QUALITY = 0.82;
const DRAWING = { tries: 20, pauseMs: 100 };

/** The first frame of a film, as a data URL of a JPEG. */
async function firstFrame(film: Blob, longSide: number): Promise<string> {
  const video = document.createElement('video');
  const address = URL.createObjectURL(film);
  try {
    await new Promise((resolve, reject) => {
      Object.assign(video, { onloadeddata: resolve, onerror: reject });
      Object.assign(video, { muted: true, preload: 'auto', src: address });
    });
    const { videoWidth: width, videoHeight: height } = video;
    if (width === 0) throw new Error('This browser cannot decode the frame');
    const scale = Math.min(1, longSide / Math.max(width, height));
    const canvas = document.createElement('canvas');
    Object.assign(canvas, { width: Math.round(width * scale), height: Math.round(height * scale) });
    const context = canvas.getContext('2d');
    // On a busy machine the frame comes after the event. A blank canvas would be kept as a black poster.
    for (let tries = 0; context && tries < DRAWING.tries; tries++) {
      context.drawImage(video, 0, 0, canvas.width, canvas.height);
      if (context.getImageData(0, 0, 1, 1).data[3]) return canvas.toDataURL('image/jpeg', QUALITY);
      await new Promise((resolve) => setTimeout(resolve, DRAWING.pauseMs));
    }
    throw new Error('The frame did not come');
  } finally {
    // A browser allows only so many players, and would keep this one until it is collected.
    unload(video);
    URL.revokeObjectURL(address);
  }
}

interface PosterProps {
  index: number;
  size: ThumbnailSize;
  /** Also called when it turns out that there is no poster. */
  onDone?: () => void;
}

/** A film's first frame. The engine sends a picture if it has one, and else a frame to decode here. */
export function Poster({ index, size, onDone }: PosterProps): ReactNode {
  const { engine, host } = useServices();
  const item = useItem((state) => state.summary.id);
  const [url, setUrl] = useState<string | null>();
  const giveUp = useEffectEvent(() => {
    setUrl((last) => last ?? null);
    onDone?.();
  });

  useEffect(() => {
    const ending = new AbortController();
    const { signal } = ending;
    const load = async (): Promise<void> => {
      const file = await fetchWithRetries(thumbnailUrl(item, index, size), signal);
      if (signal.aborted) return;
      if (file.type.startsWith('image/')) {
        const address = URL.createObjectURL(file);
        signal.addEventListener('abort', () => URL.revokeObjectURL(address));
        return setUrl(address);
      }
      const frame = await firstFrame(file, size);
      const jpeg = frame.slice(frame.indexOf(',') + 1);
      if (!host.visitor) engine.tell('films.savePoster', { item, index, size, jpeg });
      if (!signal.aborted) setUrl(frame);
    };
    load().catch(() => signal.aborted || giveUp());
    return () => ending.abort();
  }, [engine, host, item, index, size]);

  if (url) return <Picture url={url} alt="" onDecoded={onDone} />;
  return <span className="no-poster">{url === null && <Film />}</span>;
}
