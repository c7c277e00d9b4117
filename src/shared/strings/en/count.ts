import { counter } from '../numbers.ts';

export const count = counter('en');
