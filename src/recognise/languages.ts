/** Tesseract's codes for languages that have a two-letter tag too. */
const CODES =
  `eng afr amh ara asm aze bel ben bod bos bre bul cat ces cos cym dan deu div dzo ell epo est eus fao fas fil fin
  fra fry gla gle glg guj hat heb hin hrv hun hye iku ind isl ita jav jpn kan kat kaz khm kir kor lao lat lav lit ltz mal
  mar mkd mlt mon mri msa mya nep nld nor oci ori pan pol por pus que ron rus san sin slk slv snd spa sqi srp sun swa swe
  tam tat tel tgk tha tir ton tur uig ukr urd uzb vie yid yor`.split(/\s+/);

/** Tesseract's code for a BCP 47 tag. */
export function tesseractCodeOf(tag: string): string {
  const [language = 'en'] = tag.toLowerCase().match(/^[a-z]{2,3}\b/) ?? [];
  if (language === 'zh') return /-(hant|tw|hk|mo)\b/i.test(tag) && !/-hans\b/i.test(tag) ? 'chi_tra' : 'chi_sim';
  if (language === 'nb' || language === 'nn') return 'nor';
  if (language === 'und') return 'eng';
  return CODES.find((code) => new Intl.Locale(code).language === language) ?? language;
}
