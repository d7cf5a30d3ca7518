/** The words that formpress adds to a form: each English word or phrase with its translation. */
export type Words = Readonly<Record<string, string>>;

export function say(words: Words | undefined, english: string): string {
  return words?.[english] ?? english;
}
