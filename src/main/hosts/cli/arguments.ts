import { type Command, InvalidArgumentError, Option } from 'commander';
import { MAX_DELAY_S, MIN_DELAY_S } from '../../../shared/limits.ts';
import type { Rotation } from '../../../shared/model/item.ts';
import type { OpenOptions } from '../../engine/engine.ts';

export function positiveInteger(text: string): number {
  if (/^\d+$/.test(text) && Number(text) > 0) return Number(text);
  throw new InvalidArgumentError('Give a whole number from 1 up.');
}

export function someText(text: string): string {
  if (text.trim()) return text;
  throw new InvalidArgumentError('It must not be empty.');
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

/** How to open an item, as every command that reads one takes it. */
export type ItemOptions = Pick<OpenOptions, 'volume' | 'password' | 'encoding'>;

export function addItemOptions(command: Command): Command {
  return command
    .addOption(
      new Option('--password <password>', 'for an archive or a PDF').env('ZIPLEAF_PASSWORD'),
    )
    .option('--encoding <name>', 'of file names that are not Unicode, such as shift_jis or cp866');
}

export function volumeOption(): Option {
  return new Option('--volume <prefix>', 'which book, of an item that holds several');
}
