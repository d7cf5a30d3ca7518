/** A number or date from a typed source (JSON, XLSX), whose decimal sign or date order need not be guessed. */
export class TypedValue {
  readonly #show: (() => string | undefined) | undefined;

  constructor(
    /** A plain number, or a date or time in ISO 8601. */
    readonly exact: string,
    /** Called lazily, because formatting is slow and most cells never need it. */
    show?: () => string | undefined,
    readonly isDateTime = false,
  ) {
    this.#show = show;
  }

  /** The value as the spreadsheet displays it: `00420`, `12.50`, `15%`, `March 2025`. */
  get shown(): string {
    return this.#show?.() ?? this.exact;
  }
}
