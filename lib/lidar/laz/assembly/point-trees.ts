// Sorts decoded records by class and then by place, and builds a tree of boxes over each class.
// A sorted point is four 32-bit words: x, y, z and its place in the chunk.
import { Point } from './point';

const WITHHELD: u32 = 4;
/** Withheld points are tallied as one class more, which is then left out. */
const CLASSES: u32 = 256;
const LEAF_POINTS: u32 = 32;
const MOST_BIN_BITS: i32 = 20;

/** A box, then the branch's first point and the first branch that is not below it. */
const BRANCH_SIZE: usize = 32;
const FIRST_POINT = 12;
const NEXT_BRANCH = 28;

/** One axis of a class's box, cut into equal slices. */
@unmanaged
class Slices {
  /** Slices in one stored step, times 2^32. */
  rate: u64;
  /** For each slice, what it adds to the number of a point's bin. */
  table: usize;

  @inline binOf(fromLeast: u32): u32 {
    return load<u32>(this.table + ((<usize>((<u64>fromLeast * this.rate) >> 32)) << 2));
  }
}

/** The points of one class. Its bins come from halving its box's longest side again and again. */
@unmanaged
class Group {
  least: v128;
  most: v128;
  count: u32;
  firstBin: u32;
  bins: u32;

  @inline static at(code: u32): Group {
    return changetype<Group>(GROUPS + (code << 7));
  }

  @inline static of(point: Point): Group {
    return Group.at(select<u32>(CLASSES, point.classification, point.flags & WITHHELD));
  }

  @inline slices(axis: u32): Slices {
    return changetype<Slices>(changetype<usize>(this) + 48 + (axis << 4));
  }

  /** In stored steps, both ends included. */
  width(axis: u32): f64 {
    const at = changetype<usize>(this) + (axis << 2);
    return <f64>load<i32>(at, 16) - <f64>load<i32>(at) + 1;
  }
}

const GROUPS = memory.data((<i32>CLASSES + 1) << 7, 16);

let sorted: usize = 0;
let binStarts: usize = 0;
let branches: usize = 0;
let branchCount: u32 = 0;

/**
 * Writes the points and then the branches at `out`. At `listing` it writes each class's code, count
 * and first branch, and last the totals of points and branches. Returns the number of classes.
 * For each point, `scratch` needs 8 bytes and `out` 32, since there is one bin for four at most.
 */
export function buildTrees(
  records: usize,
  count: u32,
  stride: usize,
  stepX: f64,
  stepY: f64,
  stepZ: f64,
  scratch: usize,
  out: usize,
  listing: usize,
): u32 {
  const end = records + count * stride;
  measureGroups(records, end, stride);
  let free = scratch + (count << 2);
  let bins: u32 = 0;
  for (let code: u32 = 0; code <= CLASSES; code++) {
    const group = Group.at(code);
    if (group.count == 0) continue;
    group.firstBin = bins;
    free = cutIntoBins(group, stepX, stepY, stepZ, free);
    bins += group.bins;
  }
  sorted = out;
  binStarts = free;
  sortIntoBins(records, count, stride, scratch, bins);

  const kept = count - Group.at(CLASSES).count;
  branches = out + (kept << 4);
  branchCount = 0;
  let classes: u32 = 0;
  for (let code: u32 = 0; code < CLASSES; code++) {
    const group = Group.at(code);
    if (group.count == 0) continue;
    const entry = listing + 12 * classes++;
    store<u32>(entry, code);
    store<u32>(entry, group.count, 4);
    store<u32>(entry, addBranch(group.firstBin, group.firstBin + group.bins), 8);
  }
  store<u32>(listing + 12 * classes, kept);
  store<u32>(listing + 12 * classes, branchCount, 4);
  return classes;
}

function measureGroups(records: usize, end: usize, stride: usize): void {
  for (let code: u32 = 0; code <= CLASSES; code++) {
    const group = Group.at(code);
    group.count = 0;
    group.least = i32x4.splat(i32.MAX_VALUE);
    group.most = i32x4.splat(i32.MIN_VALUE);
  }
  for (let at = records; at < end; at += stride) {
    const group = Group.of(changetype<Point>(at));
    const position = v128.load(at);
    group.least = i32x4.min_s(group.least, position);
    group.most = i32x4.max_s(group.most, position);
    group.count++;
  }
}

/** Every aligned run of 2^n bins is then a box. Returns the end of the tables that it wrote. */
function cutIntoBins(group: Group, stepX: f64, stepY: f64, stepZ: f64, free: usize): usize {
  const bits = max(0, min(MOST_BIN_BITS, 29 - <i32>clz(group.count)));
  group.bins = 1 << bits;
  let x = stepX * group.width(0);
  let y = stepY * group.width(1);
  let z = stepZ * group.width(2);
  // Two bits for each halving, the last one lowest.
  let halved: u64 = 0;
  for (let bit = 0; bit < bits; bit++) {
    const axis = x >= y && x >= z ? 0 : y >= z ? 1 : 2;
    if (axis == 0) x /= 2;
    else if (axis == 1) y /= 2;
    else z /= 2;
    halved = (halved << 2) | axis;
  }
  for (let axis: u32 = 0; axis < 3; axis++) {
    let length: u32 = 1;
    store<u32>(free, axis == 0 ? group.firstBin : 0);
    for (let bit = 0; bit < bits; bit++) {
      if (((<u32>(halved >> (2 * bit))) & 3) != axis) continue;
      for (let at = free, end = free + (length << 2); at < end; at += 4) {
        store<u32>(at + (length << 2), load<u32>(at) + (1 << bit));
      }
      length <<= 1;
    }
    group.slices(axis).table = free;
    group.slices(axis).rate = ((<u64>length) << 32) / <u64>group.width(axis);
    free += length << 2;
  }
  return free;
}

/** A counting sort. It leaves where each bin starts at `binStarts`, and last of all the count. */
function sortIntoBins(records: usize, count: u32, stride: usize, binOf: usize, bins: u32): void {
  const starts = binStarts;
  memory.fill(starts, 0, (bins + 1) << 2);
  for (let i: u32 = 0, at = records; i < count; i++, at += stride) {
    const group = Group.of(changetype<Point>(at));
    const fromLeast = i32x4.sub(v128.load(at), group.least);
    const bin =
      group.slices(0).binOf(i32x4.extract_lane(fromLeast, 0)) +
      group.slices(1).binOf(i32x4.extract_lane(fromLeast, 1)) +
      group.slices(2).binOf(i32x4.extract_lane(fromLeast, 2));
    const tally = starts + (bin << 2);
    store<usize>(binOf + (i << 2), tally);
    store<u32>(tally, load<u32>(tally) + 1);
  }
  for (let at = starts, end = starts + (bins << 2), sum: u32 = 0; at <= end; at += 4) {
    store<u32>(at, (sum += load<u32>(at)));
  }
  const points = sorted;
  for (let i = count, at = records + count * stride; i-- > 0;) {
    const tally = load<usize>(binOf + (i << 2));
    const place = load<u32>(tally) - 1;
    store<u32>(tally, place);
    v128.store(points + (place << 4), i32x4.replace_lane(v128.load((at -= stride)), 3, i));
  }
}

/** Branches are stored parent first, so a branch's first child is the next one. */
function addBranch(lowBin: u32, highBin: u32): u32 {
  const start = load<u32>(binStarts + (lowBin << 2));
  const end = load<u32>(binStarts + (highBin << 2));
  const middleBin = (lowBin + highBin) >> 1;
  const middle = load<u32>(binStarts + (middleBin << 2));
  const isLeaf = end - start <= LEAF_POINTS || middleBin == lowBin;
  if (!isLeaf && middle == start) return addBranch(middleBin, highBin);
  if (!isLeaf && middle == end) return addBranch(lowBin, middleBin);

  const number = branchCount++;
  let least = v128.load(sorted + (start << 4));
  let most = least;
  if (isLeaf) {
    for (let at = sorted + (start << 4), last = sorted + (end << 4); at < last; at += 16) {
      least = i32x4.min_s(least, v128.load(at));
      most = i32x4.max_s(most, v128.load(at));
    }
  } else {
    const left = branches + addBranch(lowBin, middleBin) * BRANCH_SIZE;
    const right = branches + addBranch(middleBin, highBin) * BRANCH_SIZE;
    least = i32x4.min_s(v128.load(left), v128.load(right));
    most = i32x4.max_s(v128.load(left, 16), v128.load(right, 16));
  }
  const branch = branches + number * BRANCH_SIZE;
  v128.store(branch, least);
  v128.store(branch, most, 16);
  store<u32>(branch, start, FIRST_POINT);
  store<u32>(branch, branchCount, NEXT_BRANCH);
  return number;
}
