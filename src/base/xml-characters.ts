/** Matches a character that XML 1.0 cannot hold, not even as a character reference. */
export const NOT_XML = /[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]|\p{Surrogate}/u;
