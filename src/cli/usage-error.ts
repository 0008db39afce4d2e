// The failure that gives exit code 2.

/** The command line itself is wrong, or a command typed in the shell. */
export class UsageError extends Error {}
