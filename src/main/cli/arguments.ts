import { InvalidArgumentError, Option } from 'commander';
import { MAX_DELAY_S, MIN_DELAY_S } from '../../shared/limits.ts';
import type { Rotation } from '../../shared/model.ts';

export function positiveInteger(text: string): number {
  if (/^\d+$/.test(text) && Number(text) > 0) return Number(text);
  throw new InvalidArgumentError('Give a whole number from 1 up.');
}

export function delaySeconds(text: string): number {
  const seconds = Number(text);
  if (seconds >= MIN_DELAY_S && seconds <= MAX_DELAY_S) return seconds;
  throw new InvalidArgumentError(`Give seconds from ${MIN_DELAY_S} to ${MAX_DELAY_S}.`);
}

export function quarterTurns(text: string): Rotation {
  if (/^-?\d+$/.test(text) && Number(text) % 90 === 0) {
    return (((Number(text) % 360) + 360) % 360) as Rotation;
  }
  throw new InvalidArgumentError('Give a multiple of 90 degrees.');
}

export function volumeOption(): Option {
  return new Option('--volume <prefix>', 'which book, of an item that holds several');
}
