// What Gallery.cs writes.

interface Choice {
  /** Its place among all of the survey's, of which some may be left out. */
  number: number;
  name: string;
  rms?: number;
  line?: number;
  distance?: number;
  x: number[];
  y: number[];
  figures: CaptionedPlot[];
}

interface Gallery {
  noun: string;
  note?: string;
  overview?: CaptionedPlot;
  lines: Choice[];
  choices: Choice[];
}
