/** Lists a form's inputs as they appear in print: in reading order, with their captions and grids. */
export { Captions } from './captions.js';
export { type Input, inputsOf, oneForEachColumn } from './list.js';
export { inFirstRow, type ReadingPlace, readingPlaces } from './places.js';
export { chosenTicks } from './ticks.js';
