import { Signer, SignPdf } from '@signpdf/signpdf';
import { FormError, fatal } from '../../base/messages.js';

/** Signs all of the file but its one empty signature value, and writes the signature there. */
export async function fillSignature(
  unsigned: Buffer,
  sign: (content: Buffer) => Promise<Uint8Array>,
): Promise<{ bytes: Buffer; signature: Buffer }> {
  let signature = Buffer.alloc(0);
  const signer = new (class extends Signer {
    override async sign(content: Buffer): Promise<Buffer> {
      signature = Buffer.from(await sign(content));
      return signature;
    }
  })();
  try {
    return { bytes: await new SignPdf().sign(unsigned, signer), signature };
  } catch (error) {
    if (error instanceof FormError) throw error;
    throw fatal('seal-failed', `the PDF cannot be sealed: ${(error as Error).message}`);
  }
}
