import { switchState } from '../form/options.js';

/** Crosses such as ✗ are in neither list, because some people use them for yes and others for no. */
const ON = `y t -1 checked ticked selected ✓ ✔ ☑ ☒ ✅ √ ja j wahr waar sant sand oui vrai sí si sì sim vero verdadero
  verdadeiro kyllä tosi tak prawda ano pravda igen igaz da evet doğru да так истина ναι はい 是 真 예 네 نعم כן`;
const OFF = `n f unchecked unticked unselected ☐ nein nee nej nei falsch onwaar falskt falsk usann non faux não nao falso
  ei epätosi nie fałsz ne nepravda nem hamis nu hayır yanlış нет ні ложь όχι いいえ 否 假 아니요 아니오 لا לא`;

const STATES: ReadonlyMap<string, string> = new Map(
  Object.entries({ on: ON, off: OFF }).flatMap(([state, words]) =>
    // Compare in upper case: Turkish and Greek letters do not survive a round trip to lower case.
    words.split(/\s+/).map((word) => [word.toUpperCase(), state] as const),
  ),
);

/** `Y` or `N` for the words that a spreadsheet has for them. Any other text stays as it is. */
export function yesNoLetter(text: string): string {
  return /^\s*(yes|true)\s*$/i.test(text) ? 'Y' : /^\s*(no|false)\s*$/i.test(text) ? 'N' : text;
}

/** `on` or `off` for a word or sign that means checked or unchecked. Undefined for any other text. */
export function stateOfData(text: string): string | undefined {
  const own = switchState(text);
  if (own) return own;
  const word = text
    .trim()
    .normalize()
    .replace(/\ufe0f|(?<=^-?[01])[.,]0+$/g, '');
  return switchState(word) ?? STATES.get(word.toUpperCase());
}
