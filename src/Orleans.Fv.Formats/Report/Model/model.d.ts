// What ModelPart.cs writes, and what the explorer's scripts hand one another.

/** The bytes of a typed array in base 64. Unless a comment says otherwise, they are doubles. */
type Packed = string;
type Span = [number, number];
type Place = [x: number, y: number];

interface ModelData {
  pieces: PieceData[];
  arrays: ArrayData[];
  /** A byte for each slot, or none. */
  isWater: Packed;
  lines: {name: string, points: Packed, along?: string, section?: number}[];
  /** Boxes. Nothing is known outside any of them. */
  limits: Packed;
  window: Packed;
  focus: Packed;
  /** How deep to look below the lowest sensor, where no appraisal tells. */
  depth: number;
  sensors: Packed;
  isAirborne?: boolean;
  isInverted?: boolean;
}

interface ArrayData {
  name: string;
  kind: 'resistivity' | 'polarisation' | 'ratio' | 'magnitude' | 'index';
  fadedBy?: string;
  isShownToo?: boolean;
  colours: ColourScale;
  digits: number;
  lowestDecade: number;
  isSigned?: boolean;
  /** 16 bits for each slot. */
  codes: Packed;
}

interface SurfaceData {
  level: Packed;
  area?: Packed;
  columns?: number;
  /** Singles, above the level. */
  heights?: Packed;
}

interface SolidData {kind: 'box' | 'sphere' | 'cylinder', bounds: Packed}
interface SlabData {kind: 'slab', bounds: Packed, frame: Packed}
interface BedData {kind: 'bed', top: SurfaceData, bottom: SurfaceData}
/** Its elevations are singles. */
interface GridData {kind: 'grid', frame: Packed, axes: Packed[], isRadial?: boolean, reachesUp?: boolean, elevations?: Packed}
/** Its nodes are bytes. */
interface TreeData {kind: 'tree', axes: Packed[], reachesUp?: boolean, nodes: Packed}
interface SoundingsData {kind: 'soundings', depths: Packed, reach: number, tops: Packed}
interface SectionsData {kind: 'sections', depths: Packed, reach: number, lines: {frame: Packed, along: Packed, tops: Packed}[]}
type PieceData = {slots: number} & (SolidData | SlabData | BedData | GridData | TreeData | SoundingsData | SectionsData);

/** How a picture looks at the model. */
interface Sight {
  /** Half the distance between its samples, in plan and upward. A body is at least as thick as that distance. */
  across: number;
  up: number;
  /** The farthest sounding that counts, if that is nearer than in a slice. */
  reach?: number;
  /** The one line of a model in two dimensions that counts. */
  section?: number;
}

/** What lies under a place in plan. */
interface Column {
  /** The place in the arrays of what is at an elevation, or −1. */
  slotAt(z: number): number;
  /** The elevations at which that may change, from the top down. */
  levels(): ArrayLike<number>;
  /** That of a column of a model in one or two dimensions. */
  top?: number;
  /** That of a sounding. */
  place?: Place;
}

/** Its slots count from zero. */
type Piece = (x: number, y: number, sight: Sight) => Column | null;

interface ShownArray {
  name: string;
  kind: ArrayData['kind'] | 'conductivity';
  /** Arrays with one title share it. */
  colours: ColourScale;
  digits: number;
  isShownToo?: boolean;
  fadedBy?: ShownArray;
  at(slot: number): number | null;
}

/** A line in plan that a section follows. */
interface Path {
  /** In the list of lines. */
  name: string;
  caption: string;
  /** The title of its distances. */
  along: string;
  /** In ascending order, with x and y for each. */
  distances: number[];
  places: Place[];
  /** The distances that a section shows at first. */
  extent: Span;
  /** How far to its side a sensor is still marked. */
  beside: number;
  reach?: number;
  section?: number;
}

/** A plane or a bent curtain through the model. Its coordinates are those of its figure. */
interface Cut {
  caption: string;
  x: Scale & {range: Span};
  y: Scale & {range: Span};
  width: number;
  height: number;
  /** How much longer a metre is upward than across. Without it the cut fills its figure. */
  stretch?: number;
  /** The centres of its pixels, and their slots row by row. */
  xs: number[];
  ys: number[];
  slots: Int32Array;
  /** What is drawn over an array. */
  marks(array: ShownArray): Series[];
  probe(x: number, y: number): Probe;
}

interface Probe {
  place: Place;
  sight: Sight;
  z: number;
  depth: number;
  slot: number;
  /** The name of the survey's line that a place of a slice is on. */
  line?: string;
}

interface Zoom {
  x: Span;
  y: Span;
}

/** An array as the reader has chosen to see it. */
interface Look {
  array: ShownArray;
  colours: ColourScale;
  isFaded: boolean;
}
