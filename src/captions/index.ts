/** A form's inputs as a person finds them on its print: in reading order, by their captions, and in grids. */
export { Captions } from './captions.js';
export { type Input, inputsOf, oneForEachColumn } from './list.js';
export { inFirstRow, type ReadingPlace, readingPlaces } from './places.js';
