import { type CSSProperties, type ReactNode, useEffect, useRef } from 'react';
import type { Size } from '../../shared/model/item.ts';
import type { Box } from '../../shared/text/model.ts';
import { reveal } from './input.ts';

function placed([left, top, right, bottom]: Box, { width, height }: Size): CSSProperties {
  const percent = (length: number, whole: number): string => `${(100 * length) / whole}%`;
  return {
    left: percent(left, width),
    top: percent(top, height),
    width: percent(right - left, width),
    height: percent(bottom - top, height),
  };
}

interface HighlightsProps {
  boxes: readonly Box[];
  page: Size;
  kind: 'hit' | 'spoken';
  /** Whether an enlarged page pans to show the first. */
  reveals: boolean;
}

/** Highlights on a page. They are placed by percentages, so they follow any zoom and rotation. */
export function Highlights({ boxes, page, kind, reveals }: HighlightsProps): ReactNode {
  const first = useRef<HTMLElement>(null);
  const place = String(boxes[0]);
  useEffect(() => {
    if (reveals) reveal(first.current);
  }, [place, reveals]);

  return boxes.map((box, at) => (
    <mark
      key={at}
      ref={at === 0 ? first : null}
      className="highlight"
      data-kind={kind}
      style={placed(box, page)}
    />
  ));
}
