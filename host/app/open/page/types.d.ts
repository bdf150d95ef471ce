// What the server sends. host/app/open/view.hpp and errand.hpp say what it means.
type Point = [number, number];
type Unit = [name: string, size: number];
type Edit = { key: string; value?: string };
type Attributes = Record<string, string | number | boolean | undefined | ((event: any) => unknown)>;
type Child = Node | string | false | null | undefined;

interface Tree {
  line: number;
  entries?: Record<string, Tree>;
  items?: Tree[];
  text?: string;
  number?: number;
  unit?: string;
  si?: number;
}
interface Key {
  name: string;
  type: string;
  holds: string;
  is_list: boolean;
  options: string[];
  words: string[];
  keys: string;
  each: string;
  selects: boolean;
  means: string;
  usual: string;
  is_required: boolean;
  units: [Unit, Unit, Unit];
}
interface Way {
  key: string;
  unit: string;
  value: number;
  rate: Point;
  step: number;
  least: number;
  most: number;
  stock?: number[];
}
interface Handle {
  name: string;
  at: Point;
  ways: Way[];
}
interface Wedge {
  points: Point[];
  at: Point;
  force: Point;
  words: string;
}
interface Sketch {
  box: [Point, Point];
  unit: Unit;
  soils: { name: string; words: string; points: Point[] }[];
  baskets: { points: Point[]; size?: Point }[];
  surfaces: Point[][];
  water: Point[];
  reinforcement: Point[][];
  loads: { points: Point[]; pressure: number; words: string }[];
  dimensions?: [Point, Point][];
  wedges?: Wedge[];
  slip?: Point[] | null;
  rock?: number;
  pressure_per_metre?: number;
}
interface Mechanism {
  body?: Point[][];
  joint?: Point[];
  wedges?: Wedge[];
  slip?: Point[];
}
interface Check {
  id: string;
  name: string;
  usage: number;
  found: string;
  limit: string;
  combination: string;
  situation: string;
  is_pending?: boolean;
}
interface Message {
  words: string;
  key: string;
  line: number;
}
interface View {
  text: string;
  errors: Message[];
  tree?: Tree;
  sketch?: Sketch;
  handles?: Handle[];
  additions?: { name: string; edits: Edit[] }[];
  checks?: Check[];
  verdict?: string;
  gaps?: string[];
  warnings?: Message[];
  least_slip?: number | null;
  mechanism?: Mechanism | null;
  arithmetic?: string;
}
interface Disk {
  name: string;
  has_name: boolean;
  text: string | null;
  version: string | null;
  saved?: boolean;
}
interface Shape {
  points: [number, number, number, number][];
  triangles: number[][];
  lines: number[][];
}
interface Result {
  files: string[];
  words?: string;
  text?: string;
  passes?: boolean;
  status?: string;
  verdict?: string;
  sentences?: string[];
  figures?: [string, string][];
  shape?: Shape | null;
}
interface Errand {
  is_running: boolean;
  job?: string;
  text?: string;
  progress?: number;
  doing?: string;
  result?: Result;
  error?: string;
}
