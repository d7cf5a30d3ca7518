import { unavailable } from './unavailable.js';

export const canStream = (): boolean => false;
export const streamFile = unavailable('reading a file by its path');
