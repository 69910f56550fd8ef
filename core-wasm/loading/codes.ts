// Like those of errors/codes.ts, these never change.

export const FILE_NOT_FOUND = "FILE_NOT_FOUND";
export const FILE_INVALID = "FILE_INVALID";
export const FILE_AMBIGUOUS = "FILE_AMBIGUOUS";
