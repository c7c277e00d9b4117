import * as z from 'zod/mini';
import type { RecentItem } from '../model.ts';
import { item, nothing } from './fields.ts';

export const shelfInputs = {
  'items.recent': nothing,
  'progress.finish': z.object({ item }),
};

export interface ShelfOutputs {
  'items.recent': RecentItem[];
  /** The item's last page has been on screen. */
  'progress.finish': null;
}
