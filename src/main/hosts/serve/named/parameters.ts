import { ZipleafError } from '../../../../shared/errors.ts';

export function required(parameters: URLSearchParams, name: string): string {
  const value = parameters.get(name);
  if (!value) throw new ZipleafError('bad-request', `${name} is missing`);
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
  throw new ZipleafError('bad-request', `${name} must be a number from ${low} to ${high}`);
}

export function allowingAnySite(response: Response): Response {
  response.headers.set('Access-Control-Allow-Origin', '*');
  return response;
}
