/** Of those that are equally common, the first. */
export function commonest<Value>(values: readonly Value[]): Value | undefined {
  if (values.every((value) => value === values[0])) return values[0];
  const groups = [...Map.groupBy(values, (value) => value)];
  return groups.sort(([, a], [, b]) => b.length - a.length)[0]?.[0];
}
