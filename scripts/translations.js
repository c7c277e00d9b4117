// Lists what each translation lacks, or what those lack whose tags are given.
import { causes } from '../src/shared/strings/en/causes.ts';
import { english } from '../src/shared/strings/en/index.ts';
import { TRANSLATIONS } from '../src/shared/strings/languages.ts';

/**
 * @param {Record<string, any> | undefined} translation
 * @param {object} original
 * @param {string[]} path
 * @returns {string[]}
 */
function missingFrom(translation, original, path = []) {
  return Object.entries(original).flatMap(([key, value]) => {
    if (typeof value === 'object') return missingFrom(translation?.[key], value, [...path, key]);
    return translation?.[key] === undefined ? [[...path, key].join('.')] : [];
  });
}

const wanted = process.argv.slice(2);
for (const [tag, { load }] of Object.entries(TRANSLATIONS)) {
  if (!load || (wanted.length > 0 && !wanted.includes(tag))) continue;
  const { default: translation } = await load();
  const missing = missingFrom({ ...translation, appName: english.appName }, { ...english, causes });
  console.log(`${tag}: ${missing.length === 0 ? 'complete' : `${missing.length} missing`}`);
  for (const entry of missing) console.log(`  ${entry}`);
}
