/** eld can only be imported. This module can be required, so that code which cannot await loads it on first use. */
export { eld } from 'eld/extrasmall';
