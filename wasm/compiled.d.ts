// The compiled kernels, in base64, so that they load the same way in Node.js and in the editor's bundle.
export const base64: string;
