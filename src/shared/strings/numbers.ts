const NUMBERS = new Intl.NumberFormat();
export const numeral = (number: number): string => NUMBERS.format(number);

export function count(number: number, one: string, many: string): string {
  return `${numeral(number)} ${number === 1 ? one : many}`;
}

const ONE_DECIMAL = new Intl.NumberFormat(undefined, { maximumFractionDigits: 1 });
const rounded = (number: number): string => ONE_DECIMAL.format(number);

export const units = {
  bytes: (bytes: number): string => {
    if (bytes < 1000) return `${bytes} B`;
    if (bytes < 999_500) return `${Math.round(bytes / 1e3)} kB`;
    return bytes < 999_950_000 ? `${rounded(bytes / 1e6)} MB` : `${rounded(bytes / 1e9)} GB`;
  },
  shutter: (seconds: number): string =>
    seconds < 0.3 ? `1/${Math.round(1 / seconds)} s` : `${rounded(seconds)} s`,
  aperture: (stop: number): string => `ƒ/${rounded(stop)}`,
  sensitivity: (speed: number): string => `ISO ${speed}`,
  focalLength: (millimetres: number): string => `${rounded(millimetres)} mm`,
  bias: (stops: number): string => `${stops > 0 ? '+' : '−'}${rounded(Math.abs(stops))} EV`,
};
