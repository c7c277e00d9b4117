import { MAX_DELAY_S, MIN_DELAY_S } from '../../shared/limits.ts';

const STEPS_S = [1, 2, 3, 4, 5, 6, 8, 10, 15, 20, 30, 45, 60, 120, 300, 600, 900, 1800];

export function longerDelay(seconds: number): number {
  return STEPS_S.find((step) => step > seconds) ?? MAX_DELAY_S;
}

export function shorterDelay(seconds: number): number {
  return STEPS_S.findLast((step) => step < seconds) ?? MIN_DELAY_S;
}
