/** Where the invisible words lie over their page. */
import type { FlowWord } from '../../../shared/text/flow.ts';
import {
  type Box,
  enclosing,
  lineBand,
  MAX_LEVEL_RATIO,
  transposed,
} from '../../../shared/text/model.ts';

/** Words are set at this size and stretched onto their boxes; `.text-layer` has the same font. */
const FONT = '20px sans-serif';
const LINE_HEIGHT = 23;

export interface PlacedWord {
  text: string;
  box: Box;
  transform: string;
  /** Its line runs down or up the page. */
  isInColumn: boolean;
}

/** Each word takes its line's height and reaches to the next, so that a selection is one band. */
function banded(row: readonly Box[]): Box[] {
  const { lineTop, lineBottom, isLevel } = lineBand(row);
  return row.map(([left, top, right, bottom], at) => {
    const [nextLeft = right, , nextRight = left] = row[at + 1] ?? [];
    const [from, to] = [Math.min(left, nextRight), Math.max(right, nextLeft)];
    return isLevel ? [from, lineTop, to, lineBottom] : [from, top, to, bottom];
  });
}

export function placeWords(flow: readonly FlowWord[]): PlacedWord[] {
  const ruler = new OffscreenCanvas(1, 1).getContext('2d');
  if (ruler) ruler.font = FONT;
  return [...Map.groupBy(flow, ({ line }) => line).values()].flatMap((line) => {
    const boxes = line.map(({ box }) => box);
    const [left, top, right, bottom] = enclosing(boxes);
    const letters = line.reduce((sum, { text }) => sum + text.length, 0);
    const isInColumn = letters > 2 && bottom - top > MAX_LEVEL_RATIO * (right - left);
    const runsUp = (boxes[0]?.[1] ?? top) > top;
    const row = banded(isInColumn ? boxes.map(transposed) : boxes);
    return line.map(({ text, after, box: own }, at): PlacedWord => {
      const box = row[at] ?? own;
      const length = box[2] - box[0];
      const along = length / (ruler?.measureText(text + (after && ' ')).width || 1);
      const across = (box[3] - box[1]) / LINE_HEIGHT;
      const column = runsUp ? [0, -along, across, 0, 0, length] : [0, along, across, 0, 0, 0];
      return {
        text: text + after,
        box: isInColumn ? transposed(box) : box,
        transform: isInColumn ? `matrix(${column.join()})` : `scale(${along}, ${across})`,
        isInColumn,
      };
    });
  });
}
