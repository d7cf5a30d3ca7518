/** What Excel can hold in one sheet. */
export const XLSX_LIMITS = { rows: 1_048_576, columns: 16_384, cellLength: 32_767 } as const;

/** A text in pieces that each fit a cell, and split no character. */
export function cellPieces(text: string): string[] {
  const pieces: string[] = [];
  let start = 0;
  while (text.length - start > XLSX_LIMITS.cellLength) {
    let end = start + XLSX_LIMITS.cellLength;
    if ((text.codePointAt(end - 1) ?? 0) > 0xffff) end--;
    pieces.push(text.slice(start, end));
    start = end;
  }
  return [...pieces, text.slice(start)];
}
