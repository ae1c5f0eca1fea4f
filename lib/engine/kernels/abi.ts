// What the kernels and the TypeScript that calls them agree on. Both compilers read this file.
// Addresses and offsets are in bytes. A value is a 32-bit integer unless marked f64.

// The layout, written once.
export const NX = 64;
export const NY = 68;
export const NZ = 72;
export const PITCH = 76; // from one row to the next
export const PLANE = 80; // from one component to the next
export const ORIGIN = 84; // site 0 within a plane
export const ZERO_ROW = 88; // stands in for the rows beyond an open edge
export const GHOSTS = 92; // sites copied to each end of a periodic row
export const WRAP_Y = 96;
export const WRAP_Z = 100;
export const TASKS = 104;
export const THREADS = 108;
export const ROW_SPANS = 112; // table: where the occupied part of each row starts and ends
export const TASK_ROWS = 116; // table: the first row of each task
export const MOMENT = 120; // plane: μ / largest μ
export const FREE = 124; // plane: the same, but 0 at pinned sites
export const TASK_SUMS = 128;
export const SCRATCH = 132;
export const PAGES = 136;
export const ATOMS = 144; // rows take turns among the atoms of the basis, and NY counts them all
export const EIGHT = 140; // a constant 8 would become part of each access, and need a bound of its own

// The arguments of the current job.
export const MOVES = 180;
export const SHIFT = 184; // f64
export const JOB = 192;
export const PREPARE = 196;
export const CONSUME = 200;
export const LAG = 204; // rows that must be prepared on each side of a row before its field is known
export const STATE = 208; // the vector that is prepared, and whose field is taken
export const OUTPUT = 212;
export const OTHER = 216; // the consumer's second vector
export const DIRECTION = 220;
export const DISPLACEMENT = 224;
export const BASE = 228; // the spins to which a vector is tangent
export const FINISH = 232;
export const PROGRAM = 236;
export const DRIVE = 240;
export const MEASURE = 244;
export const SITE_VALUE = 248; // address and mask
export const COUNT = 256;
export const CONVOLUTION = 260;
export const NOISE_KEY = 264; // seed and counter, 64 bits each
export const STEP = 280; // f64
export const GAMMA = 288; // f64
export const PRECESSION = 296; // f64, 0 or 1
export const LEVEL = 304;
export const TURN_SCALE = 312; // f64
export const MAX_TERMS = 48;
export const VECTORS = 320;
export const WEIGHTS = 512; // f64 each
export const RESULTS = 896; // f64 for each sum

// Threads. Words that are written often have a cache line each.
export const MAX_TASKS = 64;
export const EPOCH = 1536;
export const FINISHED = 1600;
export const SLEEPERS = 1664;
export const FAILED = 1728;
export const NEVER = 1732; // stays 0: waiting on it is a sleep
export const PRESENT = 1792; // a flag for each thread
export const CLAIMS = 2048; // a cache line for each task
export const HEADER_BYTES = 6144;

export const JOB_SWEEP = 0;
export const JOB_SWEEP_EDGES = 1;
export const JOB_DOTS = 2;
export const JOB_DISTANCE = 3;
export const JOB_NOISE = 4;
export const JOB_ROWS_FORWARD = 5;
export const JOB_COLUMNS = 6;
export const JOB_ROWS_BACK = 7;
export const JOB_COMBINE_TURNS = 8;
export const JOB_MOVES = 9;
export const JOB_STENCIL = 10;
export const JOB_CYCLE_DOWN = 11;
export const JOB_CYCLE_UP = 12;
export const JOB_INVERT = 13;

export const NOTHING = 0;
export const PREPARE_ROTATE = 1;
export const PREPARE_COMBINE = 2;
export const PREPARE_TURN = 3;
export const PREPARE_TO_TURNS = 4;
export const PREPARE_FROM_TURNS = 5;
export const PREPARE_WEIGH_NOISE = 6;
export const FINISH_UNIT = 1;
export const FINISH_TANGENT = 2;
export const FINISH_CROSS = 3;
export const CONSUME_FIELD = 1;
export const CONSUME_GRADIENT = 2;
export const CONSUME_RATE = 3;
export const CONSUME_HESSIAN = 4;
export const CONSUME_MEASURE = 5;
export const CONSUME_TORQUE = 6;
export const CONSUME_HESSIAN_TURNS = 7;
export const CONSUME_ALONG_SPIN = 8;
export const ON_FILM = 16; // added to a consumer that film.ts does in one loop with the field

// Sums of a job. The first three are maxima of squared lengths.
export const MAX_LENGTH = 0;
export const MAX_TORQUE = 1;
export const MAX_RATE = 2;
export const SUM_LENGTH = 3;
export const SUM_ENERGY = 4;
export const SUM_SPIN = 5; // x, y, z
export const SUM_NORM = 8;
export const SUM_OVERLAP = 9;
export const SUM_DOTS = 10;
export const SUMS_BYTES = 1024;

// Rows are worked in chunks, so that a chunk's field stays in the first-level cache.
export const CHUNK_BYTES = 2048;
export const SCRATCH_SHIFTS = 12288; // after the field and the drive, three components each
export const SCRATCH_LINE = 12544; // the sum of some rows, three components
export const LINE_BYTES = 2368;
export const MAX_TAPS = 32;
export const SCRATCH_BYTES = 19648;

// A program is a list of passes over a chunk, closed by PASS_END.
export const PASS_BYTES = 256;
export const PASS_BOND = 4; // di in even rows, di in odd rows, dj, dk
export const PASS_FLAGS = 20;
export const PASS_VALUES = 24; // address and mask of up to ten site values
export const PASS_NUMBERS = 104; // f64 each
export const PASS_OTHER_BONDS = 216; // two more, for a pass over four sites
export const PASS_ATOMS = 248; // from and to, or -1 for all
export const PASS_END = 0;
export const PASS_FILL = 1;
export const PASS_AXES = 2;
export const PASS_PAIR = 3;
export const PASS_GRANULAR = 4;
export const PASS_UNIAXIAL = 5;
export const PASS_LINKS = 6;
export const PASS_MATRIX_LINKS = 7;
export const PASS_ISOTROPIC = 8;
export const PASS_PER_MOMENT = 9;
export const PASS_APPLIED = 10;
export const PASS_ADD = 11;
export const PASS_SLONCZEWSKI = 12;
export const PASS_ZHANG_LI = 13;
export const PASS_ANGULAR_SLONCZEWSKI = 14;
export const PASS_LIKE_ROWS = 15;
// Fields that are not linear in the spins. With SLOPE added, such a pass gives the change of its field along a vector.
export const FIRST_NONLINEAR = 16;
export const PASS_CUBIC = 16;
export const PASS_QUARTIC = 18;
export const PASS_CRYSTAL = 20;
export const PASS_BIQUADRATIC = 22;
export const PASS_FOUR_SPIN = 24;
export const SLOPE = 1;
export const AXES_BULK = 1;
export const AXES_LAYERED = 2;
export const GRANULAR_D = 4; // D differs from bond to bond
export const PAIR_TWISTED = 1; // it has a D
export const PAIR_BY_BOND = 2; // a plane holds a factor for each bond, at the site from which it starts
export const PAIR_BY_SITE = 4; // a bond's factor is the mean of a plane's values at its ends
export const PAIR_HARMONIC = 8;
export const MAX_FUSED_PAIRS = 16;

// A neighbour of one atom of the basis. A pass's first value is a table of where each atom's list starts, and the last ends.
export const NEIGHBOUR_STEPS = 0; // as PASS_BOND
export const NEIGHBOUR_NUMBERS = 16; // f64: a factor, or a matrix row by row
export const NEIGHBOUR_BYTES = 24;
export const MATRIX_NEIGHBOUR_BYTES = 88;
export const MAX_FUSED_NEIGHBOURS = 48;

// The plan of a transform along one axis.
export const FFT_LENGTH = 0;
export const FFT_TWIDDLES = 4; // table: cos and sin of -2πk / length
export const FFT_PADDED = 8; // the upper half is zero on the way in and unwanted on the way out
export const FFT_RADICES = 12; // closed by 0
export const FFT_BYTES = 128;
export const TRIPLE = 96; // three components, real and imaginary, of two transforms side by side

// The plan of a convolution.
export const CONV_X = 0; // transform plans; that of x has half the real length
export const CONV_Y = 4;
export const CONV_Z = 8;
export const CONV_UNTANGLE = 12; // table: cos and sin of -2πk / real length
export const CONV_SPECTRUM = 16;
export const CONV_TENSOR = 20;
export const CONV_MIRRORED = 24; // the tensor is stored for ky ≥ 0 only
export const CONV_STAGGERED = 28; // row j is shifted by -⌈j/2⌉ sites
export const CONV_FIELD = 32;
export const CONV_SCRATCH = 36;
export const CONV_SCRATCH_BYTES = 40;
export const CONV_LINE_BYTES = 44;
export const CONV_SUBLATTICES = 48; // the tensor is complex, with a block for each two atoms
export const CONV_BYTES = 52;

// A level of the multigrid.
export const LEVEL_VALUES = 0; // turns: the right-hand side
export const LEVEL_SOLUTION = 4; // turns, which may be the same
export const LEVEL_GUESS = 8; // turns
export const LEVEL_INVERSE = 12; // turns: 1 / the diagonal, and 0 at sites that cannot move
export const LEVEL_NX = 16;
export const LEVEL_GHOSTS = 20;
export const LEVEL_PITCH = 24; // from one component of a row to the next
export const LEVEL_ROWS = 28; // table
export const LEVEL_TASK_ROWS = 32; // table: the first row of each task
export const LEVEL_FINER = 36;
export const LEVEL_HALVED = 40; // two sites of a finer row make one of this level
export const LEVEL_LINES = 44; // room for a row, for each thread
export const LEVEL_LINE_BYTES = 48;
export const LEVEL_BYTES = 52;

// One of its rows.
export const ROW_ORIGIN = 0; // offsets in a turn; the start and the end are multiples of four sites from the origin
export const ROW_START = 4;
export const ROW_END = 8;
export const ROW_LINKS = 12; // table: the distance to the other site, and the address of the start's coupling
export const ROW_LINK_COUNT = 16;
export const ROW_CHILD = 20; // the first of the finer rows that make it up
export const ROW_SIBLING = 24;
export const ROW_BYTES = 28;
export const LINK_BYTES = 8;

// The plan of a sweep of Monte Carlo moves. PROGRAM gives the field that does not depend on a site's own spin.
export const MOVES_KIND = 0;
export const MOVES_PHASE = 4; // 0 for the rows within each block, and 1 for the first LAG rows of each
export const MOVES_BLOCKS = 8;
export const MOVES_GROUPS = 12; // table: each group's chunk, and the start and end of its list of sites
export const MOVES_GROUPS_END = 16;
export const MOVES_REST = 20; // the program of the other fields
export const MOVES_NODE_COUNT = 24;
export const MOVES_SCRATCH = 28;
export const MOVES_COLDNESS = 32; // f64: the largest μ / kB T
export const MOVES_EASY = 40; // f64: K / kB T of a uniform easy z axis
export const MOVES_CONE = 48; // f64: the concentration of a small move
export const MOVES_NODES = 56; // f64: the place and the weight of each node of the quadrature
export const MOVES_BYTES = 128;
export const MOVE_HEAT_BATH = 0;
export const MOVE_REFLECTION = 1;
export const MOVE_CONE = 2;
export const MOVES_LIST_BYTES = 2112; // one number for each site of a chunk
export const MOVES_SCRATCH_BYTES = 31680; // 15 such lists
