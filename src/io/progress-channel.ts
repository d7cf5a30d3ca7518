import { channel } from 'node:diagnostics_channel';

/**
 * Gets a message for each form that a batch has converted. The batch's results cannot drive a progress line, since they
 * wait for all earlier files, and forms are converted in another order.
 */
export const FORM_CONVERTED = channel('formpress:form-converted');
