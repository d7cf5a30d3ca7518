/** Takes the place of a function that the viewer has no use for, so that a call fails and does not pass for done. */
export function unavailable(what: string): () => never {
  return function refuse() {
    throw new Error(`${what} is not possible in a browser`);
  };
}
