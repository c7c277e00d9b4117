import { useApp } from '../../state/services.ts';

export const ROW_HEIGHT = { min: 100, max: 440, step: 20 };

interface RowHeight {
  rowHeight: number;
  resize: (height: number) => void;
  /** Returns false if it can go no further. */
  zoom: (step: 1 | -1) => boolean;
}

export function useRowHeight(): RowHeight {
  const rowHeight = useApp((state) => state.settings.rowHeight);
  const changeSettings = useApp((state) => state.changeSettings);
  const resize = (height: number): void =>
    changeSettings({ rowHeight: Math.max(ROW_HEIGHT.min, Math.min(height, ROW_HEIGHT.max)) });
  const zoom = (step: 1 | -1): boolean => {
    resize(rowHeight + 2 * step * ROW_HEIGHT.step);
    return step === 1 ? rowHeight < ROW_HEIGHT.max : rowHeight > ROW_HEIGHT.min;
  };
  return { rowHeight, resize, zoom };
}
