// What Plot.cs, Series.cs and ColourScale.cs write, and what the scripts make for figures of their own.

type Numbers = (number | null)[];

interface Scale {
  title: string;
  isLog?: boolean;
  isReversed?: boolean;
  isWhole?: boolean;
  range?: [number, number];
}

interface ColourScale {
  title: string;
  palette: 'magnitude' | 'diverging' | 'polarisation';
  isLog: boolean;
  range: [number, number];
}

interface Series {
  kind: 'line' | 'dots' | 'patches' | 'bars' | 'raster' | 'ellipses' | 'arrows';
  x: Numbers;
  y: Numbers;
  name?: string;
  colour?: string;
  mark?: 'circle' | 'square' | 'triangle';
  size?: number;
  isDashed?: boolean;
  isFilled?: boolean;
  values?: Numbers;
  /** For each value of a raster, from 0 for its full colour to 1 for nearly white. */
  fades?: Numbers;
  isUnlisted?: boolean;
  errors?: Numbers;
  labels?: string[];
  picks?: number[];
  lengths?: number[];
  widths?: number[];
  azimuths?: number[];
}

interface Plot {
  x: Scale;
  y: Scale;
  isMap?: boolean;
  hidesGrid?: boolean;
  colours?: ColourScale;
  series: Series[];
}

interface CaptionedPlot {
  caption: string;
  width: number;
  height: number;
  plot: Plot;
}

/** Shows a part of the page in an element. Its data are of the type that its writer gives them. */
type PartView = (place: HTMLElement, data: any) => Promise<unknown>;
