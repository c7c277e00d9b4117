import { useSettled } from '../controls/use-settled.ts';
import { useApp } from './services.ts';

const FIRST_PICTURE_MS = 1500;

/** Turns true once the first picture has had the machine to itself. */
export function useAfterStart(): boolean {
  return useSettled(
    useApp((state) => state.hasStarted),
    FIRST_PICTURE_MS,
    false,
  );
}
