/** Python's `json` writes NaN and Infinity, and an edit by hand may leave a last comma. */
export function parseLooseJson(json: string): unknown {
  const mend = (token: string): string => (token[0] === '"' ? token : token === ',' ? '' : 'null');
  try {
    return JSON.parse(json);
  } catch {
    return JSON.parse(json.replace(/"(?:[^"\\]|\\.)*"?|NaN|-?Infinity|,(?=\s*[}\]])/gs, mend));
  }
}
