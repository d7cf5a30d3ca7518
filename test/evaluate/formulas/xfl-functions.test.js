import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { BUILT_INS } from '../../../src/evaluate/formulas/xfl/functions/index.js';
import { cases, runnerFor } from '../../support/formulas.js';

const { run, fault } = runnerFor('xfl');

test.each(cases`
  @Left("a-b-c"; "-") : @LeftBack("a-b-c"; "-") : @Right("a-b-c"; "-") : @RightBack("a-b-c"; "-") ==> a|a-b|b-c|c
  @Left("maple"; 2) : @LeftBack("maple"; 2) : @Right("maple"; 2) : @RightBack("maple"; 2) ==> ma|map|le|ple
  @Left("ab"; 9) : @Left("ab"; -1) : @Left("ab"; "x") : @Right("ab"; 0) ==> ab|ab||
  @Left("one":"two"; 1) ==> o|t
  @Left("😀x"; 1) : @Length("😀x") ==> 😀|2
  @Middle("abcdefg"; 2; 3) : @Middle("abcdefg"; 4; -2) : @Middle("a[b]c"; "["; "]") : @Middle("ab cd"; " "; -1) ==> cde|cd|b|b
  @MiddleBack("a b cde"; " "; 2) : @MiddleBack("a(b)(c)"; ")"; "(") ==> cd|c
  @UpperCase("ß a") : @LowerCase("ÀB") : @ProperCase("o'neil VAN-dyk") ==> SS A|àb|O'neil Van-Dyk
  @Trim("  a   b " : "" : "c") ==> a b|c
  @Begins("pine"; "pi") : @Ends("pine"; "pi") : @Contains("oak":"elm"; "x":"lm") ==> 1|0|1
  @ReplaceSubstring("a b c"; " "; "") ==> abc
  @ReplaceSubstring("cat dog"; "cat":"dog"; "dog":"$&") ==> $& $&
  @ReplaceSubstring("same"; ""; "") ==> same
  @Repeat("ab"; 3) : @Repeat("ab"; 3; 5) ==> ababab|ababa
  @Word("a,b,c"; ","; 2) : @Word("a,b,c"; ","; -1) : @Word("a,b"; ","; 5) ==> b|c|
  @Char(65) + @Text(@Length(@NewLine)) ==> A1
  @Compare("a":"b":"C"; "b":"b":"c"; [CaseInsensitive]) ==> -1|0|0
  @Matches("Tent 12"; "t?nt *") : @Matches("12a"; "+{0-9}") : @Matches("x"; "{!a-f}") : @Matches("b"; "a|b") ==> 1|0|1|1
  @Matches("ab"; "a*&!*c") : @Matches("a?"; "a\\?") : @Matches("ab"; "a\\?") ==> 1|1|0
  @Matches(@Repeat("a"; 500); @Repeat("*a"; 40) + "b") ==> 0
  @Like("lake"; "l_k%") : @Like("Lake"; "l%") : @Like("5%"; "5/%"; "/") : @Like("55"; "5/%"; "/") ==> 1|0|1|0
  @Explode("a, b;c") ==> a|b|c
  @Explode("a--b"; "-"; @True) ==> a||b
  Explode(Left("red oak. tall"; "."); " ") ==> red|oak
  @Implode("a":"b") : @Implode("a":"b"; ", ") ==> a b|a, b
  @Elements("") : @Count("") : @Elements(1:2:3) ==> 0|1|3
  @Subset(1:2:3; 2) : @Subset(1:2:3; -1) ==> 1|2|3
  @Member("b"; "a":"b") : @Member("z"; "a") ==> 2|0
  @IsMember("a":"b"; "b":"a":"c") : @IsMember("a":"z"; "a") : @IsNotMember("a":"z"; "a") : @IsNotMember("z"; "a") ==> 1|0|0|1
  @Replace("a":"b":"c"; "b":"c"; "B") ==> a|B|
  @Unique("a":"b":"a":"A") ==> a|b|A
  @Keywords("tent, van and car"; "car":"bus":"tent") ==> car|tent
  @Select(2; "a"; "b"; "c") : @Select(9; "a"; "b") ==> b|b
  @Sort("pear":"Fig":"apple") ==> apple|Fig|pear
  @Sort(10:9:100; [Descending]) ==> 100|10|9
  @Sort("B":"b":"A"; [CaseInsensitive]:[Ascending]) ==> A|B|b
  @Sort([2021-01-01]:[2020-06-01]) ==> 2020-06-01|2021-01-01
  @Sort("ccc":"a":"bb"; [CustomSort]; @Length($A) > @Length($B)) ==> a|bb|ccc
  @Transform(1:2:3:4; "n"; @If(@Modulo(n; 2) = 0; n * n; @Nothing)) ==> 4|16
  @Abs(-2) : @Sign(-7) : @Integer(-2.9) : @Integer(1 / 3 * 3) ==> 2|-1|-2|1
  @Round(2.5) : @Round(-2.5) : @Round(1.005; 0.01) : @Round(1234; 100) ==> 3|-3|1.01|1200
  @Modulo(-7; 3) : @Power(2; 10) : @Sqrt(2.25) : @Sum(1:2; 3) ==> -1|1024|1.5|6
  @Max(3:9:4) : @Min(3:9:4) : @Max(1:8; 5:2) ==> 9|3|5|8
  @Exp(0) : @Ln(1) : @Log(1000) : @Sin(@Pi / 6) : @Cos(0) : @Tan(@Pi / 4) ==> 1|0|3|0.5|1|1
  @Round((@ASin(1) : @ACos(0) : @ATan(1) : @ATan2(0; 1)) / @Pi; 0.001) ==> 0.5|0.5|0.25|0.5
  @FloatEq(1; 1.00001) : @FloatEq(1; 1.2; 0.1) ==> 1|0
  r := @Random; (r >= 0 & r < 1) : (r = @Random) ==> 1|0
  @True : @Yes : @Success : @False : @No ==> 1|1|1|0|0
  @Now : @Today : @Tomorrow : @Yesterday : @Zone ==> 2025-03-12 14:30:05|2025-03-12|2025-03-13|2025-03-11|-1
  @Date(2024; 2; 29) : @Time(7; 5; 0) : @Date(@Now) : @Time(@Now) ==> 2024-02-29|07:05:00|2025-03-12|14:30:05
  @Date(2024; 2; 29; 1; 2; 3) : @TimeMerge([2020-01-02]; [03:04]) ==> 2024-02-29 01:02:03|2020-01-02 03:04:00
  @Year(@Now):@Month(@Now):@Day(@Now):@Weekday(@Now):@Hour(@Now):@Minute(@Now):@Second(@Now):@Hour(@Today) ==> 2025|3|12|4|14|30|5|-1
  @Adjust([2023-12-31 23:00]; 1; 0; 0; 2; 0; -1) ==> 2025-01-01 00:59:59
  @Adjust([2024-01-31]; 0; 1; 0; 0; 0; 0) : @Adjust([2024-01-15]; 0; -13; 0; 0; 0; 0) ==> 2024-02-29|2022-12-15
  @BusinessDays([2025-03-10]; [2025-03-23]; 1:7; [2025-03-17]) ==> 9
  @Text(1234.5) : @Text(1234.5; "F,2") : @Text(-1234.5; "C,()") : @Text(0.256; "%1") : @Text(800; "S") ==> 1234.5|1,234.50|($1,234.50)|25.6%|8.00E+02
  @Text(-0.001; "F2") ==> 0.00
  @Text(@Now) : @Text(@Now; "S0") : @Text(@Now; "T1S1") : @Text(@Today; "D2") : @Text(@Today; "D3") ==> 03/12/2025 02:30:05 PM|03/12/2025|02:30 PM|03/12|03/2025
  @Text(@Yesterday; "S3") ==> Yesterday
  @TextToNumber("12 kg" : "-$1,200.50" : "50%") : @ToNumber(4) ==> 12|-1200.5|0.5|4
  @TextToTime("Mar 5, 2021" : "tomorrow") : @ToTime("2021-03-05T10:00:00Z") ==> 2021-03-05|2025-03-13|2021-03-05 11:00:00
  @IsText("1") : @IsNumber("1") : @IsNumber(1:2) : @IsTime(@Now) : @IsNull("") : @IsNull(0) ==> 1|0|1|1|1|0
`)('%s', (formula, result) => expect(run(formula)).toBe(result));

test.each([
  '@TextToNumber("1,5")',
  '@TextToTime("soon")',
  '@Date(2023; 2; 29)',
  '@Adjust(@Today; 9000; 0; 0; 0; 0; 0)',
  '@Sqrt(-1)',
  '@Ln(0)',
  '@Subset(1:2; 0)',
  '@Text(1; "D0")',
  '@Char(-1)',
])('%s has no result', (formula) => expect(fault(formula).code).toBe('formula-failed'));

test('the manual lists every function', () => {
  const manual = readFileSync(new URL('../../../docs/reference/xfl.md', import.meta.url), 'utf8');
  const listed = new Set(manual.match(/@\w+/g));
  expect([...BUILT_INS.values()].map(({ name }) => `@${name}`).filter((name) => !listed.has(name))).toEqual([]);
});
