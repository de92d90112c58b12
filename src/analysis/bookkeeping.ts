/** Columns of the history that tell of the solve and not of the flow. */
export const BOOKKEEPING = ['time', 'iteration', 'residual'];
