import * as z from 'zod/mini';
import type { Size } from '../../shared/model.ts';

export const MIN_SIZE: Size = { width: 360, height: 400 };
const DEFAULT_SIZE: Size = { width: 1280, height: 860 };

/** No position: Wayland cannot set one, and the display it was on may be gone. */
const schema = z.object({ width: z.int(), height: z.int(), maximized: z.boolean() });
export type WindowState = z.infer<typeof schema>;

export function restoreWindowState(saved: unknown, workArea: Size): WindowState {
  const state = schema.safeParse(saved).data ?? { ...DEFAULT_SIZE, maximized: false };
  const fit = (side: keyof Size): number =>
    Math.max(MIN_SIZE[side], Math.min(state[side], workArea[side]));
  return { width: fit('width'), height: fit('height'), maximized: state.maximized };
}
