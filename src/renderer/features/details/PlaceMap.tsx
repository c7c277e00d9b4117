/** A small outline map around a position. It is loaded only when there is one to show. */
import type { ReactNode } from 'react';
import { feature } from 'topojson-client';
import type { GeometryCollection, Topology } from 'topojson-specification';
import world from 'world-atlas/land-50m.json';
import type { Position } from '../../../shared/model/item.ts';

type Ring = [longitude: number, latitude: number][];

const VIEW = { width: 300, height: 170 };
const DEGREES_HIGH = 12;
/** Nearer the poles, a degree of longitude is drawn no narrower. */
const MIN_SHRINKING = 0.25;

/** Counts on past 180°, so that a coast which crosses it is not drawn back across the world. */
function continuous(ring: Ring): Ring {
  let previous = ring[0]?.[0] ?? 0;
  const points = ring.map(([longitude, latitude]): Ring[number] => {
    previous = longitude + 360 * Math.round((previous - longitude) / 360);
    return [previous, latitude];
  });
  const start = points[0]?.[0] ?? 0;
  // Antarctica's coast goes once around the world, and is closed through the pole.
  return Math.abs(previous - start) < 180 ? points : [...points, [previous, -90], [start, -90]];
}

const topology = world as unknown as Topology<{ land: GeometryCollection }>;
const COASTS = feature(topology, topology.objects.land)
  .features.flatMap(({ geometry }) =>
    (geometry as unknown as { coordinates: Ring[][] }).coordinates.flat(),
  )
  .map(continuous);

function outlineAround({ latitude, longitude }: Position): string {
  const perDegree = VIEW.height / DEGREES_HIGH;
  const shrinking = Math.max(MIN_SHRINKING, Math.cos((latitude * Math.PI) / 180));
  // What lies outside the view is pressed against a frame around it, and mostly drops out.
  const within = (value: number, reach: number): number => Math.max(-reach, Math.min(value, reach));
  const paths: string[] = [];
  for (const coast of COASTS) {
    for (const turn of [-360, 0, 360]) {
      const points: string[] = [];
      for (const [east, north] of coast) {
        const x = within((east + turn - longitude) * perDegree * shrinking, VIEW.width);
        const y = within((latitude - north) * perDegree, VIEW.height);
        const point = `${Math.round(x * 4) / 4} ${Math.round(y * 4) / 4}`;
        if (point !== points.at(-1)) points.push(point);
      }
      if (points.length > 2) paths.push(`M${points.join('L')}Z`);
    }
  }
  return paths.join('');
}

export default function PlaceMap({ label, ...position }: Position & { label: string }): ReactNode {
  const { width, height } = VIEW;
  return (
    <svg role="img" aria-label={label} viewBox={`${-width / 2} ${-height / 2} ${width} ${height}`}>
      <path d={outlineAround(position)} />
      <circle r={5} />
    </svg>
  );
}
