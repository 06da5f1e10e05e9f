/** What a file's name says of its symbol. */

const ENDINGS = /(\.(csv|tsv|txt|dat|prn|asc|xls[xm]?|parquet|jsonl?|gz|zip))+$/i;
/** A date, a year, the number of a part, or the number that a browser gives a second download. */
const PERIOD =
  /[\s_.-]+((19|20)\d\d([_.-]?(\d\d|[QH]\d)){0,2}|\d\d?[_.-]\d\d?[_.-](19|20)\d\d|(part|page)[\s_-]?\d+)(?![\p{L}\d])|\s*\(\d+\)$/giu;

/** Without its folder and endings. */
export function stemOf(fileName: string): string {
  const name = fileName.replace(/^.*[\\/]/, '');
  return name.replace(ENDINGS, '') || name;
}

/** The same for all the parts of one series: "IBM_2019.csv" and "IBM (1).csv" give "IBM". A leading number is a code, and stays. */
export function symbolInName(fileName: string): string {
  return stemOf(fileName).replace(PERIOD, '') || stemOf(fileName);
}
