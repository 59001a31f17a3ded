import { both, KEEPS_PLANS } from './declaration.ts';
import { choice } from './domains.ts';

const MODES = ['ecb', 'cbc', 'cfb1', 'cfb8', 'cfb128', 'ofb'].flatMap((mode) =>
  [128, 192, 256].map((keyBits) => `aes-${keyBits}-${mode}`),
);

export const encryptionVariables = {
  block_encryption_mode: both(choice(...MODES), 'aes-128-ecb', 'The key size and mode of AES_ENCRYPT.', KEEPS_PLANS),
};
