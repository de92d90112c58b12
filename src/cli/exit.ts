/** The exit codes that scripts rely on. */
export const EXIT = {
  success: 0,
  checkFailed: 1,
  badInput: 2,
  notSolved: 3,
  /** A fault of the machine or of Meniscus itself, such as a full disk. */
  fault: 4,
  interrupted: 130,
} as const;
