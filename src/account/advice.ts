/** What each reason for review means to someone who knows nothing of forms' insides, and what to do about it. */
import type { Reason } from './verdict.js';

/** Each is one or two whole sentences of plain text. */
export interface Advice {
  /** What may be wrong in the print. */
  readonly risk: string;
  /** What to look at. */
  readonly check: string;
  /** What cures it, or that nothing does. */
  readonly cure: string;
}

const ASK_OTHERWISE = 'Otherwise keep a note of it with the record.';

const ADVICE: Readonly<Record<Reason, Advice>> = {
  'a signature is not valid': {
    risk: 'The form may have been changed after it was signed, or the certificate was not good at the time.',
    check: 'Read the last sheet, which lists the signatures and says what is wrong with each.',
    cure: 'No setting cures this. Look for another copy of the original, or ask the signer to confirm what it says.',
  },
  'a signature cannot be verified': {
    risk: 'The signature is of a kind that cannot be checked here, so nothing proves that the form is unchanged.',
    check: 'Read the last sheet, which lists the signatures and says why.',
    cure: 'No setting cures this. Treat the form as unsigned, unless other evidence vouches for it.',
  },
  'a signer is not trusted': {
    risk: 'The form is unchanged since it was signed, but nothing proves that the signer is who the name says.',
    check: "See on the last sheet who issued the signer's certificate.",
    cure: "If you trust that issuer, convert again with the issuer's certificate as --trust.",
  },
  'revocation could not be checked': {
    risk: "The signer's certificate may have been withdrawn before the form was signed.",
    check: 'See on the last sheet which certificate it is, and who issued it.',
    cure: "Convert again with the issuer's list of withdrawn certificates as --revocation, or with --revocation-online.",
  },
  'signed content may look different': {
    risk: 'Something that was not signed covers or restyles what was, so the signer may have seen something else.',
    check: 'Look at the marked items, and ask whether they hide or change what was signed.',
    cure: `No setting cures this. If the meaning is changed, ask the signer. ${ASK_OTHERWISE}`,
  },
  'a value is not printed': {
    risk: 'The form holds a value that is on none of the sheets. It may be an entry, or only something that the form uses for its own sums.',
    check: 'See whether the named items matter to the record. The command "formpress extract" lists a form’s values.',
    cure: "If they are only the form's own defaults, convert again with the empty form as --blank.",
  },
  'a value cannot be read in its place': {
    risk: 'A value is covered, cut or too small where it stands. It is printed whole on a sheet at the end.',
    check: 'Look at the marked place, and see that the sheet at the end makes clear where the value belongs.',
    cure: 'Nothing is lost, so nothing needs doing if the record can be understood.',
  },
  'a page with values is not printed': {
    risk: 'The form leaves a page out of its print, often an on-screen guide, and that page holds values that no sheet shows.',
    check: 'See whether a person entered those values, or the form came with them.',
    cure:
      'If it came with them, convert again with the empty form as --blank. ' +
      'If a person did, convert that form by itself with the --pages that its hint gives.',
  },
  'some content is not printed': {
    risk: 'The form has a part that formpress does not understand, so some text or a picture may be absent.',
    check: 'Look for a gap on the sheet, and compare with a paper copy if there is one.',
    cure: 'No setting cures this. Keep the original, which still has that part.',
  },
  'some wording cannot be read': {
    risk: "Some of the form's own wording is covered, overprinted, cut or too small. What was entered is not affected.",
    check: 'Look at the marked wording, and see whether the question or heading can still be understood.',
    cure: `If the form's font is missing here, convert again with it in --font-dir. ${ASK_OTHERWISE}`,
  },
  'a page has no wording': {
    risk: 'A sheet has boxes to fill in, but no text or picture that says what they are for.',
    check: 'Look at the sheet. The form may have been made for printing on preprinted paper.',
    cure: 'No setting cures this. Keep a copy of the blank paper form with the record.',
  },
  'a picture is missing': {
    risk: 'A picture is absent or damaged in the original, or only its first page is printed. It may be a logo, or a whole page.',
    check: 'Look at the marked place, and see whether what is missing matters to the record.',
    cure: `Look for an undamaged copy of the original. ${ASK_OTHERWISE}`,
  },
  'an enclosure is missing': {
    risk: 'A file that was enclosed in the form is damaged, and is not attached to the output.',
    check: 'See from its name whether it matters to the record.',
    cure: 'Look for an undamaged copy of the original, or ask its sender for the file.',
  },
  'characters may be wrong or missing': {
    risk: 'Some letters may be printed as others, or as empty boxes.',
    check: 'Read names and other words with accents or in other scripts.',
    cure: 'For empty boxes, convert again with a font that has the letters in --font-dir. For wrong letters, look for a better copy.',
  },
  'a value differs from what was entered': {
    risk: "The form's own rules changed a value, so the print differs from what was saved or filled in.",
    check: 'Compare the two values that the message gives, and decide which the record should show.',
    cure: `If it depends on today's date, convert again with the date of the record as --now. ${ASK_OTHERWISE}`,
  },
  'a value may have been misread': {
    risk: 'A value in the data could be read in more than one way, or a spreadsheet had changed it.',
    check: 'Compare the printed value with the data.',
    cure: 'Correct the data, or say how it is written with --date-order or --decimal, and print again.',
  },
  'a record may be a row of totals': {
    risk: 'The row looks like the sum of the rows above it, and was printed as if it were a record.',
    check: 'Look at that row of the data.',
    cure: 'If it is a total, delete the row and its output.',
  },
  'a computed value may be wrong': {
    risk: "One of the form's own rules failed, so a total, a date or the way that a value is written may be wrong or empty.",
    check: 'Check totals and other values that the form works out against what was entered.',
    cure: "The fault is in the form's design, and no setting cures it. If a value is wrong, note the right one with the record.",
  },
  'items may be out of place': {
    risk: 'A box or a piece of wording may stand in the wrong place, so a value may seem to answer another question.',
    check: 'Look at the marked items, and see that each value stands by its own caption.',
    cure: `No setting cures this. Compare with a paper copy if there is one. ${ASK_OTHERWISE}`,
  },
  'the look may differ': {
    risk: 'The form asks for a style or a feature that is not reproduced, so it may look other than it did on screen.',
    check:
      'Look at the marked items, and see that nothing that carries meaning is lost, such as a colour or a strike-through.',
    cure: 'No setting cures this, and nothing needs doing if the record reads as it should.',
  },
  'see the messages': {
    risk: 'Something happened that formpress cannot rule out as harmless.',
    check: 'Read the messages, and look at the places that they name.',
    cure: 'Follow the hint of a message that has one.',
  },
  'an earlier release printed it unchecked': {
    risk: 'The release that made this output did not check that every value is on it.',
    check: 'There is nothing particular to look at.',
    cure: 'Convert it again without --resume.',
  },
};

/** A reason may come from the manifest of another release, whose wording was different. */
export function adviceFor(reason: string): Advice {
  return ADVICE[Object.hasOwn(ADVICE, reason) ? (reason as Reason) : 'see the messages'];
}
