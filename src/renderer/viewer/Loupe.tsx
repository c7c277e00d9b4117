import { type ReactNode, useEffect, useRef, useState } from 'react';
import { type Layer, type Point, spreadKey } from './layout.ts';
import { SpreadLayer } from './SpreadLayer.tsx';

const MAGNIFICATION = 2.5;
/** In CSS pixels. */
const RADIUS = 150;

function magnified({ placement: { left, top, widths, height }, ...rest }: Layer): Layer {
  const times = (length: number): number => Math.round(length * MAGNIFICATION);
  return {
    ...rest,
    placement: {
      left: times(left),
      top: times(top),
      widths: widths.map(times),
      height: times(height),
    },
  };
}

/** A magnifying glass that follows the pointer over layers placed within its own box. */
export function Loupe({
  layers,
  density,
}: {
  layers: readonly Layer[];
  density: number;
}): ReactNode {
  const field = useRef<HTMLDivElement>(null);
  const [at, setAt] = useState<Point & { isFinger?: boolean }>();

  useEffect(() => {
    const element = field.current;
    if (!element) return;
    const follow = ({ clientX, clientY, pointerType }: PointerEvent): void => {
      const { x, y } = element.getBoundingClientRect();
      setAt({ x: clientX - x, y: clientY - y, isFinger: pointerType === 'touch' });
    };
    setAt({ x: element.clientWidth / 2, y: element.clientHeight / 2 });
    window.addEventListener('pointermove', follow);
    return () => window.removeEventListener('pointermove', follow);
  }, []);

  return (
    <div ref={field} className="loupe-field" aria-hidden>
      {at && (
        <div
          className="loupe"
          // Above a finger, which would hide it.
          style={{
            width: 2 * RADIUS,
            translate: `${at.x - RADIUS}px ${at.y - RADIUS * (at.isFinger ? 2.2 : 1)}px`,
          }}
        >
          <div
            style={{
              translate: `${RADIUS - at.x * MAGNIFICATION}px ${RADIUS - at.y * MAGNIFICATION}px`,
            }}
          >
            {layers.map((layer) => (
              <SpreadLayer
                key={spreadKey(layer.spread)}
                {...magnified(layer)}
                density={density}
                isCurrent
              />
            ))}
          </div>
        </div>
      )}
    </div>
  );
}
