/** Edits the text of a mimeapps.list. It is the user's file, so every other line stays as it is. */

const DEFAULTS = '[Default Applications]';

interface Line {
  text: string;
  group: string;
  /** Empty unless the line gives a type its programs. */
  type: string;
  programs: string;
}

function parse(list: string): Line[] {
  let group = '';
  return (list ? list.replace(/\n$/, '').split('\n') : []).map((text) => {
    if (text.startsWith('[')) group = text.trim();
    const [, type = '', programs = ''] = /^([^#[=\s]+)\s*=\s*(.*)$/.exec(text) ?? [];
    return { text, group, type, programs };
  });
}

const format = (lines: readonly string[]): string => lines.map((line) => `${line}\n`).join('');

export function hasDefault(list: string, type: string): boolean {
  return parse(list).some((line) => line.group === DEFAULTS && line.type === type);
}

/** An earlier choice stays behind `program`, and so comes back when that is taken out. */
export function withDefault(list: string, type: string, program: string): string {
  const lines = parse(list);
  const texts = lines.map(({ text }) => text);
  const earlier = lines.find((line) => line.group === DEFAULTS && line.type === type);
  if (earlier)
    return format(texts.with(lines.indexOf(earlier), `${type}=${program};${earlier.programs}`));
  const heading = lines.findIndex(({ group }) => group === DEFAULTS);
  const added = `${type}=${program};`;
  return format(heading < 0 ? [...texts, DEFAULTS, added] : texts.toSpliced(heading + 1, 0, added));
}

/** Takes out a default that `withDefault` added, unless it has been changed since. */
export function withoutDefault(list: string, type: string, program: string): string {
  const isAdded = ({ group, text }: Line): boolean =>
    group === DEFAULTS && text === `${type}=${program};`;
  return format(parse(list).flatMap((line) => (isAdded(line) ? [] : line.text)));
}

/** Takes out every mention, also those that a file manager has added. */
export function withoutProgram(list: string, program: string): string {
  const rest = format(
    parse(list).flatMap(({ text, type, programs }) => {
      const names = programs.split(';');
      if (!names.includes(program)) return text;
      const others = names.filter((name) => name !== program);
      return others.some(Boolean) ? `${type}=${others.join(';')}` : [];
    }),
  );
  const endsInEmptyGroup = rest !== list && rest.endsWith(`${DEFAULTS}\n`);
  return endsInEmptyGroup ? rest.slice(0, -DEFAULTS.length - 1) : rest;
}
