/**
 * Page numbers are known only after pagination. Until then, a header or footer holds a placeholder for each call of one
 * of these functions.
 */
export const PAGE_NUMBER_FUNCTIONS = {
  'viewer.printCurrentPage': 'page',
  'viewer.printTotalPages': 'pages',
  'viewer.printCurrentSheet': 'sheet',
  'viewer.printTotalSheets': 'sheets',
  'viewer.printFormPage': 'page',
  'viewer.printTotalFormPages': 'pages',
  'viewer.printSheet': 'sheet',
} as const;

export type PageNumbers = Readonly<Record<(typeof PAGE_NUMBER_FUNCTIONS)[keyof typeof PAGE_NUMBER_FUNCTIONS], number>>;

export const placeholderFor = (name: string): string => `{${name}()}`;

export function withPageNumbers(text: string, numbers: PageNumbers): string {
  return Object.entries(PAGE_NUMBER_FUNCTIONS).reduce(
    (filled, [name, key]) => filled.replaceAll(placeholderFor(name), String(numbers[key])),
    text,
  );
}
