const PAGE = 65536;
const CACHE_LINE = 64;

/** The first page is left to the module's own static data. */
const RESERVED = PAGE;

/** The most that one WebAssembly memory can hand out. */
export const ARENA_LIMIT = 2 ** 32 - 2 * PAGE;

const compiled = new Map<string, WebAssembly.Module>();

function compile(binary: string): WebAssembly.Module {
  let module = compiled.get(binary);
  if (!module) {
    const text = atob(binary);
    const bytes = new Uint8Array(text.length);
    for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
    module = new WebAssembly.Module(bytes);
    compiled.set(binary, module);
  }
  return module;
}

/**
 * An instance of a kernel module with its own memory. Arrays are views on that memory, and a
 * kernel takes an array as its `byteOffset`. The memory never grows, since growth would detach
 * every view; the system commits only the pages that are touched.
 */
export class Arena<Kernels> {
  readonly kernels: Kernels;
  private readonly buffer: ArrayBuffer;
  private top = RESERVED;
  private highest = RESERVED;

  constructor(binary: string, capacity: number) {
    const pages = Math.ceil((Math.min(capacity, ARENA_LIMIT) + RESERVED) / PAGE);
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    this.buffer = memory.buffer;
    this.kernels = new WebAssembly.Instance(compile(binary), { env: { memory } })
      .exports as Kernels;
  }

  /** The most bytes that were ever in use at once. */
  get peakBytes(): number {
    return this.highest - RESERVED;
  }

  doubles(length: number): Float64Array {
    return new Float64Array(this.buffer, this.reserve(8 * length), length);
  }

  singles(length: number): Float32Array {
    return new Float32Array(this.buffer, this.reserve(4 * length), length);
  }

  integers(length: number): Int32Array {
    return new Int32Array(this.buffer, this.reserve(4 * length), length);
  }

  copyOf(values: ArrayLike<number>): Float64Array {
    const copy = this.doubles(values.length);
    copy.set(values);
    return copy;
  }

  /** Lays out a record for a kernel, and returns its address: doubles, then integers and addresses. */
  describe(doubles: number[], integers: (number | ArrayBufferView)[]): number {
    const record = this.integers(2 * doubles.length + integers.length);
    new Float64Array(this.buffer, record.byteOffset, doubles.length).set(doubles);
    record.set(
      integers.map((entry) => (typeof entry === 'number' ? entry : entry.byteOffset)),
      2 * doubles.length,
    );
    return record.byteOffset;
  }

  /** A point to which `release` can return. */
  mark(): number {
    return this.top;
  }

  /** Frees every array made since the mark. */
  release(mark: number): void {
    new Uint8Array(this.buffer, mark, this.top - mark).fill(0);
    this.top = mark;
  }

  /** Zeroed space, padded to whole cache lines so that a SIMD loop may run past an odd end. */
  private reserve(bytes: number): number {
    const start = this.top;
    const end = start + Math.ceil(bytes / CACHE_LINE) * CACHE_LINE;
    if (end > this.buffer.byteLength) {
      throw new RangeError(`The kernels' memory of ${this.buffer.byteLength} bytes is full.`);
    }
    this.top = end;
    this.highest = Math.max(this.highest, end);
    return start;
  }
}
