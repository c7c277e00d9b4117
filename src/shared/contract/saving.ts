/** Whether what the user makes is being saved. */
import type { Cause } from '../causes.ts';
import { nothing } from './fields.ts';

/** While the library cannot be written, changes go `aside` into a file that the next start takes in. */
export type SavingState = { to: 'library' } | { to: 'aside' | 'nowhere'; cause: Cause };

export const savingInputs = { 'saving.state': nothing };

export interface SavingOutputs {
  'saving.state': SavingState;
}

export interface SavingEvents {
  'saving.changed': SavingState;
}
