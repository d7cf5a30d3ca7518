/** Chooses and suggests fonts for the scripts that the packaged fonts lack. */

/** Chinese, Japanese and Korean share their ideographs, but each region draws them in its own way. */
export type HanRegion = 'sc' | 'tc' | 'hk' | 'jp' | 'kr';

/** Patterns that tell a font's region from its name: Noto and Source Han suffixes, and Windows and macOS fonts. */
const REGION_NAMES: readonly (readonly [HanRegion, RegExp])[] = [
  ['hk', /CJK ?hk|[a-z _](HK|HC)\b|HKSCS/],
  ['tc', /CJK ?tc|[a-z _](TC|TW)\b|Ming[Ll]i[Uu]|JhengHei|DFKai|細明體|標楷體|正黑/],
  ['sc', /CJK ?sc|[a-z _](SC|CN)\b|Sim[Ss]un|Sim[Hh]ei|YaHei|KaiTi|FangSong|DengXian|WenQuanYi|宋体|黑体|楷体|仿宋/],
  ['kr', /CJK ?kr|[a-z _]KR\b|Batang|Gulim|Dotum|Gungsuh|Malgun|Nanum|\p{Script=Hangul}/u],
  ['jp', /CJK ?jp|[a-z _]JP\b|Mincho|^(MS|Yu|IPA\w*)[ -]?(P|UI)?[ -]?Gothic|Meiryo|Hiragino|明朝|ゴシック|メイリオ/],
];

export function regionOfFont(name: string): HanRegion | undefined {
  const plain = name.replace(/CJK ?\w\w/, (mark) => `CJK${mark.slice(-2).toLowerCase()}`);
  return REGION_NAMES.find(([, pattern]) => pattern.test(plain))?.[0];
}

export function regionOfLanguage(language: string): HanRegion | undefined {
  if (/^ja\b/i.test(language)) return 'jp';
  if (/^ko\b/i.test(language)) return 'kr';
  if (!/^(zh|yue)\b/i.test(language)) return undefined;
  if (/-hans\b/i.test(language)) return 'sc';
  if (/^yue|-(hk|mo)\b/i.test(language)) return 'hk';
  return /-(hant|tw)\b/i.test(language) ? 'tc' : 'sc';
}

const SCRIPTS_WITH_PACKAGE =
  'Devanagari Bengali Gurmukhi Gujarati Tamil Telugu Kannada Malayalam Sinhala Thai Lao Khmer Myanmar Ethiopic Arabic';

/** An npm package with a font for this character. */
export function fontPackageFor(character: string, region: HanRegion = 'sc'): string | undefined {
  const isIn = (script: string) => new RegExp(`\\p{Script_Extensions=${script}}`, 'u').test(character);
  if (/\p{Extended_Pictographic}|\p{Emoji_Modifier}/u.test(character)) return '@expo-google-fonts/noto-emoji';
  let name = SCRIPTS_WITH_PACKAGE.split(' ').find(isIn)?.toLowerCase();
  if (isIn('Han') || /[\uff00-\uffef]/.test(character)) name = region;
  else if (isIn('Hiragana') || isIn('Katakana')) name = 'jp';
  else if (isIn('Hangul')) name = 'kr';
  return name && `@expo-google-fonts/noto-sans-${name}`;
}
