const NUMBERS = new Intl.NumberFormat();
export const numeral = (number: number): string => NUMBERS.format(number);

export function count(number: number, one: string, many: string): string {
  return `${numeral(number)} ${number === 1 ? one : many}`;
}
