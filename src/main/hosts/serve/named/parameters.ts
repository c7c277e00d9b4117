import { ZipleafError } from '../../../../shared/errors.ts';
import type { Picture } from '../../../engine/engine.ts';

export function required(parameters: URLSearchParams, name: string): string {
  const value = parameters.get(name);
  if (!value) throw new ZipleafError('bad-request', { key: 'parameterMissing', name });
  return value;
}

/** Undefined if it is absent or empty. */
export function numberIn(
  parameters: URLSearchParams,
  name: string,
  [low, high]: readonly [number, number],
): number | undefined {
  const text = parameters.get(name);
  if (!text) return undefined;
  const value = /^-?\d+(?:\.\d+)?$/.test(text) ? Number(text) : NaN;
  if (value >= low && value <= high) return value;
  throw new ZipleafError('bad-request', { key: 'parameterRange', name, low, high });
}

/** JSON, or with a `callback` the script that calls it, which is JSONP. */
export function asJsonp(value: unknown, parameters: URLSearchParams): Picture {
  const [json, callback] = [JSON.stringify(value), parameters.get('callback')];
  // BookReader's own way of asking for none.
  if (!callback || callback === 'false')
    return { type: 'application/json', bytes: Buffer.from(json) };
  if (!/^[A-Za-z_$][\w$.]{0,99}$/.test(callback))
    throw new ZipleafError('bad-request', { key: 'badCallback' });
  // A script is read in the encoding of the page that loads it.
  const ascii = json.replace(
    /[\x7f-\uffff]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  return { type: 'text/javascript', bytes: Buffer.from(`${callback}(${ascii});`) };
}
